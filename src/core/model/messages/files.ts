// Finding files, and writing them safely. `general.ts` has the reasons that any storage may give.
import { defineMessages } from '../message';

export const say = defineMessages('files', {
  tooDeep: { en: '{folder} lies more than {limit} folders deep.', zh: '{folder} 的文件夹嵌套超过了 {limit} 层。' },
  nothingMatches: { en: 'nothing matches it', zh: '没有匹配的文件' },
});
