// What is said of a comparison of two sources, and of a target that is read back.
import { defineMessages } from '../message';

export const diffMessages = defineMessages('diff', {
  matchedLoosely: {
    en: '{a} is compared with {b}, since their devices are named alike but for the file or table.',
    zh: '{a} 与 {b} 进行比较，因为除文件名或表名外，两者的设备名称相同。',
  },
  otherType: {
    en: '{series} is {a} in the first source and {b} in the second.',
    zh: '{series} 在第一个数据源中为 {a}，在第二个中为 {b}。',
  },
  moreOtherTypes: { en: 'Types differ in {n} series in all.', zh: '共有 {n} 个序列的类型不同。' },
  othersLeftOut: {
    en: '{title} does not have the names that were selected, so only those of its series that match the other source are compared.',
    zh: '{title} 中没有所选的名称，因此只比较其中与另一个数据源对应的序列。',
  },
  timeTooFar: {
    en: 'The time {time} cannot be compared, because it does not fit in 64 bits as {unit}.',
    zh: '无法比较时间 {time}，因为以 {unit} 为单位时它超出了 64 位整数的范围。',
  },
  badTolerance: {
    en: 'A tolerance is a number that is not negative, such as 0.01, and "{text}" is not.',
    zh: '容差必须是非负数（例如 0.01），而“{text}”不是。',
  },
  verifyNotWith: {
    en: '--verify does not go with --{flag}.',
    window: 'Verifying does not go with the option {flag}.',
    zh: '校验不能与选项 {flag} 同时使用。',
  },
  notVerified: {
    en: '{location} was written, but has not been verified.',
    zh: '{location} 已写入，但未完成校验。',
  },
  notReadBack: {
    en: '{location} was written, but could not be read back. {cause}',
    zh: '{location} 已写入，但无法读回。{cause}',
  },
});
