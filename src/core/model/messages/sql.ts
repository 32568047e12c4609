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
