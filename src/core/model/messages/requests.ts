// Requests that do not fit their schema.
import { defineMessages } from '../message';

export const say = defineMessages('requests', {
  unknownRequest: { en: 'The engine has no request {method}.', zh: '引擎不支持请求 {method}。' },
  theRequest: { en: 'The request {method}', zh: '请求 {method}' },
  invalid: { en: '{subject} is not valid: {place} {fault}.', zh: '{subject} 无效：{place} {fault}。' },
  missing: { en: 'is missing', zh: '缺失' },
  shouldBe: { en: 'should be {expected}', zh: '应为 {expected}' },
  ofKind: { en: 'of the kind {type}', zh: '{type} 类型' },
});
