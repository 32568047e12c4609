// What the chart's tools refuse.
import { defineMessages } from '../message';

export const chartToolMessages = defineMessages('chart-tools', {
  noSuchSeries: {
    en: 'The series is no longer in the data.',
    zh: '数据中已没有该序列。',
  },
  notNumbers: {
    en: '{name} holds {type}, and this tool needs numbers or booleans.',
    zh: '{name} 的类型是 {type}，而此工具需要数值或布尔值。',
  },
  badLimit: {
    en: 'The limit "{text}" is not a number.',
    zh: '界限“{text}”不是数字。',
  },
  tooFewSamples: {
    en: 'A spectrum needs {least} samples in a row without a gap, and this range has {found}.',
    zh: '频谱需要连续 {least} 个无间断的采样点，而此范围内只有 {found} 个。',
  },
});
