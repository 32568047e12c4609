// DolphinDB as a source.
import { defineMessages } from '../message';

export const say = defineMessages('dolphindb', {
  server: { en: 'DolphinDB at {address}', zh: 'DolphinDB（{address}）' },
  nulInLogin: { en: 'A user name or password cannot hold a NUL character.', zh: '用户名或密码不能包含 NUL 字符。' },
  bigEndian: {
    en: 'DolphinDB at {server} is big-endian, which is not read.',
    zh: 'DolphinDB（{server}）使用大端字节序，不支持读取。',
  },
  serverSays: { en: 'DolphinDB at {server} says: {status}', zh: 'DolphinDB（{server}）报告：{status}' },
  connectionLost: {
    en: 'The connection to DolphinDB at {server} was lost: {reason}.',
    zh: '与 DolphinDB（{server}）的连接已断开：{reason}。',
  },
  serverClosed: { en: 'the server closed it', zh: '服务器关闭了连接' },

  // Replies that make no sense
  notDolphinDb: {
    en: '{server} does not answer as DolphinDB does: it sent {what}.',
    zh: '{server} 的响应不像 DolphinDB：它返回了{what}。',
  },
  badLength: { en: 'a length of {length} bytes', zh: '长度为 {length} 字节的内容' },
  endlessText: { en: 'text without an end', zh: '没有结尾的文本' },
  otherProtocol: { en: 'a reply of another protocol', zh: '其他协议的响应' },
  noResult: { en: 'no result', zh: '空的结果' },
  notTable: { en: 'something other than a table', zh: '不是表的内容' },
  badCount: { en: 'a count of {count}', zh: '无效的数量 {count}' },
  unlistedSymbol: { en: 'a symbol that is not in its list', zh: '不在符号表中的符号' },
  badScale: { en: 'a decimal with {scale} places', zh: '有 {scale} 位小数的定点数' },
  misfitColumn: { en: 'a column {name} that does not fit its table', zh: '与所在表不匹配的列 {name}' },
  endlessNesting: { en: 'objects nested without end', zh: '无限嵌套的对象' },
  misfitKeys: { en: 'a dictionary whose keys do not fit its values', zh: '键与值不匹配的字典' },
  misfitArrays: { en: 'arrays that do not fit their column', zh: '与所在列不匹配的数组' },
  misfitMixed: { en: 'an IOTANY column whose index does not fit its values', zh: '索引与值不匹配的 IOTANY 列' },
  badForm: { en: 'an object of form {form}', zh: '形式为 {form} 的对象' },

  // Tables
  unreadValues: {
    en: 'DolphinDB at {server} sent values of type {code}, which are not read.',
    zh: 'DolphinDB（{server}）返回了类型为 {code} 的值，不支持读取。',
  },
  columnChanged: {
    en: '{server} has changed the column {column}; open the table again.',
    zh: '{server} 已更改列 {column}，请重新打开该表。',
    remedy: 'reload',
  },
  rowsMissing: {
    en: '{server} counted {expected} rows in {table}, but its partitions gave {rows}; rows were deleted meanwhile, or are missing here.',
    zh: '{server} 统计 {table} 有 {expected} 行，但各分区共返回 {rows} 行；可能有数据行在此期间被删除，或此处有遗漏。',
  },
  partitionsChanged: {
    en: 'DolphinDB at {server} no longer has the partitions of {table} that this job was planned for; load the table again.',
    zh: 'DolphinDB（{server}）中 {table} 的分区已与规划此作业时不同，请重新加载该表。',
  },
  noTable: {
    en: 'DolphinDB at {server} has no table {table} in dfs://{database}.',
    zh: 'DolphinDB（{server}）的 dfs://{database} 中没有表 {table}。',
  },
  noColumns: {
    en: 'DolphinDB at {server} did not list the columns of {table}.',
    zh: 'DolphinDB（{server}）没有列出 {table} 的列。',
  },
  illegalName: {
    en: 'The name {name} cannot be written in a DolphinDB script.',
    zh: '名称 {name} 无法写入 DolphinDB 脚本。',
  },
  unsuitedColumn: {
    en: '{name} cannot be {purpose}; these can: {suited:list}.',
    zh: '{name} 不能用作{purpose}；可用的列：{suited:list}。',
    remedy: 'importSettings',
  },
  timeColumn: { en: 'the time column', zh: '时间列' },
  deviceColumn: { en: 'a device column', zh: '设备列' },
  none: { en: 'none', zh: '无' },
  noTimeColumn: {
    en: '{table} has no time column to bound; choose one with --time-column.',
    window: '{table} has no time column to bound; choose one.',
    zh: '{table} 没有可限定范围的时间列，请选择一个时间列。',
    remedy: 'importSettings',
  },

  // Choosing a table
  nameDatabase: {
    en: 'Name a database and a table, as in dolphindb://{server}/db/table.',
    zh: '请指定数据库和表，例如 dolphindb://{server}/db/table。',
    remedy: 'connection',
  },
  unlistedTable: {
    en: 'DolphinDB at {server} has no table {table}; name it as db/table.',
    zh: 'DolphinDB（{server}）没有表 {table}，请写成 db/table 的形式。',
    remedy: 'chooseTable',
  },
  severalTables: {
    en: 'Several databases have a table {table}; name one of {names:choices}.',
    zh: '多个数据库都有表 {table}，请指定其中之一：{names:choices}。',
    remedy: 'chooseTable',
  },
  nameTable: {
    en: 'Name a table, as in dolphindb://{server}/db/table.',
    zh: '请指定一张表，例如 dolphindb://{server}/db/table。',
    remedy: 'chooseTable',
  },
  shownAsStored: {
    en: 'A DolphinDB table is shown as it is stored; use SQL to pick or reshape its columns.',
    zh: 'DolphinDB 的表按存储时的样子显示；如需挑选列或改变形式，请使用 SQL。',
  },
  columnsMasked: {
    en: "Marked as sensitive: {columns:list}. Unless you are an administrator, the table's creator or have a SENSITIVE_VIEW permission, DolphinDB sends masked values or nulls in their place.",
    zh: '以下各列已设为敏感列：{columns:list}。除非您是管理员、该表的创建者或拥有 SENSITIVE_VIEW 权限，否则 DolphinDB 返回的是脱敏后的值或空值。',
  },
  columnsLeftOut: {
    en: 'Left out, because the type is not read: {columns:list}.',
    zh: '以下各列的类型不支持读取，已略过：{columns:list}。',
  },
});
