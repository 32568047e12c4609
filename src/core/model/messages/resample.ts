// What is said of resampling.
import { defineMessages } from '../message';

export const resampleMessages = defineMessages('resample', {
  badInterval: {
    en: '--every takes a whole number and one of ms, s, m, h, d, w or mo, such as 15m, up to {years} years; not "{text}".',
    window:
      '"{text}" is not an interval. Type a whole number and one of ms, s, m, h, d, w or mo, such as 15m, up to {years} years.',
    zh: '“{text}”不是有效的间隔。请输入整数加 ms、s、m、h、d、w 或 mo（如 15m），最长 {years} 年。',
  },
  notAsSaved: {
    en: '--form rows keeps every row as it was saved; it does not go with --every.',
    window: 'Rows as saved cannot be resampled; choose the wide or the narrow form.',
    zh: '按原样显示的行不能重采样；请选择宽表或窄表。',
  },
  noTime: {
    en: 'These rows have no time to resample by; name its column with --time-column.',
    window: 'These rows have no time to resample by.',
    zh: '这些行没有时间列，无法重采样。',
  },
  leftOut: {
    en: 'Only numbers and booleans have {aggregates:and}, so {n:count} series of other types {n|is|are} left out, such as {example}.',
    zh: '只有数值和布尔值才有 {aggregates:and}，因此略去了 {n:count} 个其他类型的序列，例如 {example}。',
  },
  nothingToAddUp: {
    en: 'Only numbers and booleans have {aggregates:and}, and none of the selected series is one.',
    zh: '只有数值和布尔值才有 {aggregates:and}，而所选序列都不是这两种类型。',
  },
  tooManyFilled: {
    en: 'Filling would make about {rows:count} rows, counting those of each device, and the limit is {limit:count}. Choose a longer interval, a shorter time range or no fill.',
    zh: '填充将产生约 {rows:count} 行（各设备分别计数），上限为 {limit:count} 行。请选择更长的间隔、更短的时间范围，或不填充。',
  },
  sumTooLarge: {
    en: 'The sum of {series} from {at:time} is {sum}, which does not fit in 64 bits. Choose a shorter interval, or add it up in SQL.',
    zh: '{series} 自 {at:time} 起的总和为 {sum}，超出 64 位整数的范围。请选择更短的间隔，或用 SQL 求和。',
  },
  notWithOwnSql: {
    en: "{format} runs this SQL itself, and would not see --every. Leave one of them out, or group by time in the server's SQL.",
    window: '{format} runs this SQL itself, and would not see the resampled rows. Turn resampling off to run it.',
    zh: '这条 SQL 由 {format} 自行执行，看不到重采样后的行。请先关闭重采样再运行。',
  },
  doneHere: {
    en: 'Resampling is done on this computer, not on the cluster, and so is any SQL over its result.',
    zh: '重采样在本机而非集群上进行，针对其结果的 SQL 也在本机执行。',
  },
});
