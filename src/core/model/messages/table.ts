// Choosing series, laying them out as a table, and turning rows back into series.
import { defineMessages } from '../message';

export const say = defineMessages('table', {
  backwardsRange: {
    en: 'The time range is backwards: {from} is after {to}.',
    window: 'The time range is backwards: {start:time} is after {end:time}.',
    zh: '时间范围颠倒了：{start:time} 晚于 {end:time}。',
    remedy: 'clearRange',
  },
  tablesAre: { en: 'the tables are {names:list}', zh: '现有的表为 {names:list}' },
  noTables: { en: 'this source has none', zh: '此数据源没有表' },
  tableInSeveralDatabases: {
    en: 'Several databases have a table "{name}": {names:and}. Name one of these with --table.',
    window: 'Several databases have a table "{name}": {names:and}. Choose one of these.',
    zh: '多个数据库中都有表“{name}”：{names:and}。请选择其中一个。',
    remedy: 'chooseTable',
  },
  noTable: {
    en: 'There is no table "{wanted}"; {known}.',
    zh: '没有名为“{wanted}”的表，{known}。',
    remedy: 'chooseTable',
  },
  treeSeries: { en: 'the tree-model series', zh: '树模型的序列' },
  theTable: { en: 'the table {name}', zh: '表 {name}' },
  showing: {
    en: 'Showing {shown}; other tables: {others:list}.',
    zh: '正在显示{shown}；其他表：{others:list}。',
    remedy: 'chooseTable',
  },
  noMatch: {
    en: 'No series matches {patterns:or} (* is one level, ** is one or more).',
    zh: '没有序列匹配 {patterns:or}（* 表示一个层级，** 表示一个或多个层级）。',
  },
  noColumn: {
    en: 'There is no column "{wanted}"; the columns are {names:list}{more:optional}.',
    zh: '没有名为“{wanted}”的列，现有的列为 {names:list}{more:optional}。',
    remedy: 'importSettings',
  },
  andMore: { en: ' and more', zh: ' 等' },

  // Forms
  splitByType: {
    en: '{name} is stored as {types:and}, which no one type holds; each has its own column.',
    zh: '{name} 以 {types:and} 存储，无法用一种类型容纳，因此各占一列。',
  },
  tooManyColumns: {
    en: 'All columns would make {count}; the limit is {limit}.',
    zh: '列出所有测点将产生 {count} 列，上限为 {limit} 列。',
  },
  badLevelName: {
    en: 'Level names must differ from each other and from time, and not be empty: "{name}".',
    zh: '层级名称不能为空、不能重复，也不能是 time：“{name}”。',
  },
  tooFewLevels: {
    en: 'Unfolding {device} needs {needed} level names; {given} given.',
    zh: '展开 {device} 需要 {needed} 个层级名称，但给出了 {given} 个。',
  },
  tableNotUnfolded: { en: 'A table needs no unfolding: its tags are columns.', zh: '表不需要展开，其标签本来就是列。' },
  nameTaken: {
    en: 'The name {wanted} is taken, so the series of that name is in the column {name}.',
    zh: '名称 {wanted} 已被占用，因此同名的序列显示在列 {name} 中。',
  },
  cutShort: { en: 'it has been cut short', zh: '它已被截断' },

  // Storing rows as series
  integerTooLarge: {
    en: 'The value {value} of {column} does not fit a 64-bit integer.',
    zh: '{column} 的值 {value} 超出了 64 位整数的范围。',
  },
  column: { en: 'Column {name}', zh: '列 {name}' },
  skippedTime: {
    en: '{place}: the clocks of {zone} skipped {text}, so the zone may be wrong; see --time-zone. Such rows are kept, at the time that the clocks had moved on to.',
    window:
      '{place}: the clocks of {zone} skipped {text}, so the zone may be wrong. Such rows are kept, at the time that the clocks had moved on to.',
    zh: '{place}：{zone} 时区因调整时钟而不存在 {text} 这一时刻，时区可能有误。这些数据行已保留，时间取时钟调整之后的时刻。',
    remedy: 'timeZone',
  },
  digitsDropped: {
    en: '{column} has digits finer than {unit}, which are dropped.',
    zh: '{column} 含有比 {unit} 更精细的位数，这些位数已被舍去。',
    remedy: 'timeUnit',
  },
  decimalAsDouble: {
    en: 'Series have no DECIMAL type, so {column} becomes DOUBLE, which keeps about 15 digits.',
    zh: '序列没有 DECIMAL 类型，因此 {column} 转为 DOUBLE，约保留 15 位有效数字。',
  },
  badTimeColumn: {
    en: 'The time column {column} is {type}; it must hold integers, dates or timestamps.',
    zh: '时间列 {column} 的类型是 {type}，但它必须是整数、日期或时间戳。',
    remedy: 'importSettings',
  },
  seriesTwice: {
    en: 'Two columns would be the series {series}; rename one.',
    zh: '有两列都会成为序列 {series}，请重命名其中一列。',
  },
  rowWithoutDevice: {
    en: 'A row has nothing in the device column {column}; name a device for such rows with --device.',
    window: 'A row has nothing in the device column {column}; name a device for such rows in the import settings.',
    zh: '有一行的设备列 {column} 为空，请在导入设置的“设备”中为这类数据行指定设备。',
    remedy: 'importSettings',
  },
  tableExists: {
    en: 'The source has a table {name} already; name another with --table.',
    window: 'The source has a table {name} already; give another table name.',
    zh: '数据源中已有名为 {name} 的表，请另填一个表名。',
    remedy: 'exportSettings',
  },
  nullRowsLeftOut: {
    en: 'Rows that hold only nulls are left out: a tree has no such rows.',
    zh: '已略过全为 null 的数据行，因为树模型中没有这样的行。',
  },
  tablesAsDevices: {
    en: 'The target has no table model, so each table becomes aligned devices named root.TABLE.TAGS.',
    zh: '目标没有表模型，因此每个表都转为名为 root.表名.标签 的对齐设备。',
  },
  devicesCollide: {
    en: 'The devices {other} and {source} would both become {device}; convert them apart.',
    zh: '设备 {other} 和 {source} 都会成为 {device}，请分别转换。',
  },
});
