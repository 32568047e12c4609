// What the engine says of the requests that it is given.
import { defineMessages } from '../message';

export const engineMessages = defineMessages('engine', {
  alreadyRun: {
    en: 'This statement has run already, and may change data; run it again if you mean to.',
    zh: '这条语句已经执行过，且可能修改数据；如确需再次执行，请重新运行。',
  },
  unknownVersion: {
    en: 'The version of the data that was asked for is no longer known.',
    zh: '所请求的数据版本已不再可用。',
    remedy: 'reload',
  },
  exportedHere: {
    en: 'Rows that were sorted, filtered or reshaped in the grid are exported on this computer.',
    zh: '在表格中排序、筛选或转换过的行将在本机导出。',
  },
  chartRangeBackwards: { en: 'The time range of a chart is backwards.', zh: '图表的时间范围起止颠倒。' },
  noSeriesToChart: { en: 'There is no series {name} to chart.', zh: '没有可绘制的序列 {name}。' },
  chartTooLong: {
    en: 'A chart would need more than {limit} rows from the server; set a time range, or aggregate in SQL.',
    zh: '绘制图表需要从服务器读取超过 {limit} 行；请设置时间范围，或用 SQL 聚合。',
  },
});
