// SQL and the grid's filters. What DuckDB says stays in its own words.
import { defineMessages } from '../message';

export const say = defineMessages('sql', {
  failed: { en: '{type} error: {reason}', zh: '{type} 错误：{reason}' },
  sealed: {
    en: 'SQL reads only the tables that are open: no other files, extensions or addresses.',
    zh: 'SQL 只能读取已打开的表，不能访问其他文件、扩展或地址。',
  },
  knownTables: { en: '{reason}. The tables here are {tables:list}.', zh: '{reason}。可用的表有 {tables:list}。' },
  noSql: {
    en: 'There is no SQL to run; try select * from {table}.',
    zh: '没有可运行的 SQL，可以试试 select * from {table}。',
  },
  holdsNul: { en: 'The SQL holds a NUL character.', zh: 'SQL 中含有 NUL 字符。' },
  ambiguousName: {
    en: '{name} could mean {rivals:or}; spell it as the series is spelled.',
    zh: '{name} 可能指 {rivals:or}，请按序列的实际写法输入。',
  },
  severalColumns: {
    en: '{count:count} columns end in {name}, such as {examples:and}. Write more of the name, or use --form narrow.',
    window:
      '{count:count} columns end in {name}, such as {examples:and}. Write more of the name, or use the narrow form.',
    zh: '有 {count:count} 列以 {name} 结尾，例如 {examples:and}。请写出更完整的名称，或改用窄表。',
  },
  notADate: {
    en: "'{text}' is compared with a time, but is not a date. Write one like '2026-03-28' or '2026-03-28 08:00'.",
    zh: "'{text}' 用于与时间比较，但它不是日期。请写成 '2026-03-28' 或 '2026-03-28 08:00' 这样的形式。",
  },
  timeIsInteger: {
    en: '{reason} A time is an integer here: to_datetime(time) makes a date of it, and to_time(date) a time of a date.',
    zh: '{reason} 这里的时间是整数：to_datetime(time) 可将其转为日期，to_time(date) 可将日期转为时间。',
  },
  notTaken: { en: '{name} does not take ({types}).', zh: '{name} 不接受 ({types}) 类型的参数。' },
  checkArguments: {
    en: '{reason} Check its arguments, or cast one, as in x::double.',
    zh: '{reason}请检查参数，或用 x::double 这样的写法转换类型。',
  },
  badBucketWidth: {
    en: "A bucket's width must be above zero, and cannot mix months with days or hours.",
    zh: '分桶宽度必须大于零，且不能将月与天或小时混用。',
  },
  offsetHasNoName: {
    en: 'SQL cannot print the offset {zone} or its name. Give --time-zone a place, such as Asia/Tehran.',
    window: 'SQL cannot print the offset {zone} or its name. Choose a place as the time zone, such as Asia/Tehran.',
    zh: 'SQL 无法输出偏移量 {zone} 或其名称。请选择以地名表示的时区，例如 Asia/Tehran。',
    remedy: 'shownZone',
  },
  cannotTranslate: {
    en: 'This query cannot be adapted safely. Give columns their whole names, and write to_datetime(time) where a date is needed.',
    zh: '无法安全地改写此查询。请使用完整的列名，并在需要日期的地方写 to_datetime(time)。',
  },
  onlyQueries: {
    en: 'Only queries run here: SQL reads what is open, and changes and writes nothing.',
    zh: '这里只能运行查询：SQL 只读取已打开的数据，不会修改或写入任何内容。',
  },
  oneStatement: {
    en: 'Run one statement at a time; for PIVOT, list its values with IN.',
    zh: '一次只能运行一条语句；使用 PIVOT 时，请用 IN 列出其取值。',
  },
  failedSilently: {
    en: 'The query failed part of the way through, and gave no reason.',
    zh: '查询中途失败，且未给出原因。',
  },
  oneOfTheFiles: { en: 'one of the files in {folder}', zh: '{folder} 中的某个文件' },
  cannotRead: { en: 'Cannot read {file}: {reason}', zh: '无法读取 {file}：{reason}' },
  notCalendarDay: {
    en: '{column} holds {date}, which is no day of the calendar.',
    zh: '{column} 含有 {date}，这不是有效的日期。',
  },
  distantDate: {
    en: 'The result holds an infinite or very distant date; cast it to text.',
    zh: '结果中含有无穷或过于遥远的日期，请将其转换为文本。',
  },

  // Filters
  badFilter: {
    en: 'The filter on {column} needs {expected}, not "{value}".',
    zh: '{column} 的筛选条件需要{expected}，而不是“{value}”。',
  },
  aBoolean: { en: 'true or false', zh: '布尔值（true 或 false）' },
  aDate: { en: 'a date like 2024-02-29', zh: '形如 2024-02-29 的日期' },
  someBytes: { en: 'bytes like 0x00ff', zh: '形如 0x00ff 的字节' },
  aNumber: { en: 'a number', zh: '数字' },
  filterWithoutColumn: {
    en: 'There is a filter on {column}, which is not a column here.',
    zh: '存在针对 {column} 的筛选条件，但这里没有该列。',
  },
});
