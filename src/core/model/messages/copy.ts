// Copies of a server with its schema, and what other exports of a server leave out.
import { defineMessages } from '../message';

export const copyMessages = defineMessages('copy', {
  // Wrong usage
  notWithAll: {
    en: 'A copy of all databases cannot be combined with --{flag}.',
    window: 'A copy of all databases cannot be combined with the option {flag}.',
    zh: '复制全部数据库时不能同时使用选项 {flag}。',
    remedy: 'exportSettings',
  },
  needsServer: {
    en: 'A backup of all databases needs the address of an {kinds:choices} server as its source.',
    zh: '备份全部数据库时，数据源必须是 {kinds:choices} 服务器的地址。',
  },
  needsServerOrBackup: {
    en: 'A copy of all databases needs an IoTDB server, or a backup folder of one, as its source.',
    zh: '复制全部数据库时，数据源必须是 IoTDB 服务器或其备份文件夹。',
  },
  needsFolder: {
    en: 'A backup of all databases is a folder, and {location} is the name of a file; leave its ending out.',
    zh: '全部数据库的备份是一个文件夹，而 {location} 是文件名；请去掉扩展名。',
    remedy: 'exportSettings',
  },
  allNeedsNoDatabase: {
    en: 'A copy of all databases is from and to a whole server; leave the database out of the address.',
    zh: '复制全部数据库针对的是整个服务器，请去掉地址中的数据库。',
  },
  restoresWhole: {
    en: 'A backup is restored whole; for some of its series, leave out --all-databases.',
    window: 'A backup is restored whole; for some of its series, untick “All databases”.',
    zh: '备份只能整体恢复；若只需其中部分序列，请取消勾选“全部数据库”。',
  },

  // A backup folder
  itsContent: { en: 'its content', zh: '其内容' },
  schemaDamaged: {
    en: '{location} is not a sound schema of a backup: {reason:clause}.',
    zh: '{location} 不是有效的备份元数据：{reason:clause}。',
  },
  newerBackup: {
    en: '{location} is of version {version}, which needs a newer Tidescope.',
    zh: '{location} 的版本为 {version}，需要更新的 Tidescope。',
  },
  fileChanged: {
    en: 'The backup is not whole: {location} is missing, or has changed since it was written.',
    zh: '备份不完整：{location} 缺失，或在写入后被修改过。',
  },
  onlyValues: {
    en: '{location} is a backup, but only a part of it is asked for, so its values are written without its schema.',
    zh: '{location} 是备份，但只选择了其中一部分，因此只写入数值，不恢复元数据。',
  },

  // What an export leaves out
  tablesLeftOut: {
    en: 'Only the tree model is exported. Left out: the table {n|database|databases} {names:list}. --all-databases copies both models.',
    window:
      'Only the tree model is exported. Left out: the table {n|database|databases} {names:list}. “All databases” in the export form copies both models.',
    zh: '只导出了树模型，未包含表模型数据库 {names:list}。在导出表单中勾选“全部数据库”可同时复制两种模型。',
  },
  systemLeftOut: {
    en: "The server's own database {path} is left out; --series '{path}.**' asks for it.",
    window: 'The server’s own database {path} is left out; tick it by itself to export it.',
    zh: '已略过服务器自用的数据库 {path}；如需导出，请单独勾选它。',
  },
  valuesOnly: {
    en: 'This export does not keep the {kinds:list}, encodings or empty series of the server; --all-databases does.',
    window:
      'This export does not keep the {kinds:list}, encodings or empty series of the server; “All databases” does.',
    zh: '此导出不保留服务器上的{kinds:list}、编码和空序列；勾选“全部数据库”可以保留。',
  },
  noEmptySeries: {
    en: 'This export does not keep the encodings or empty series of the server; --all-databases does.',
    window: 'This export does not keep the encodings or empty series of the server; “All databases” does.',
    zh: '此导出不保留服务器上的编码和空序列；勾选“全部数据库”可以保留。',
  },
  schemaHidden: {
    en: 'The user {user} may not read the schema of {names}, so only their types and values are copied.',
    zh: '用户 {user} 无权读取 {names} 的元数据，因此只复制其类型和数值。',
  },
  tagsUnclear: {
    en: 'IoTDB lists tags and attributes without escaping their quotes, so check those of {names} in the copy.',
    zh: 'IoTDB 列出标签和属性时不转义其中的引号，请在副本中核对 {names} 的标签和属性。',
  },

  // A copy to a server
  theTree: { en: 'the tree', zh: '树模型' },
  contents: {
    en: 'The schema is copied too: {databases:count} {databases|database|databases}, {series:count} series of the tree and {tables:count} {tables|table|tables}.',
    zh: '同时复制元数据：{databases:count} 个数据库、{series:count} 条树模型序列和 {tables:count} 张表。',
  },
  noTableModel: {
    en: '{server} is version {version} and has no table model, so these databases are left out: {names:list}.',
    zh: '{server} 的版本是 {version}，没有表模型，因此略过以下数据库：{names:list}。',
  },
  rowsNotTaken: {
    en: 'IoTDB takes no rows for a table named {name}, so {database}.{name} stays empty; convert it alone, under a name of letters, digits and underscores.',
    zh: 'IoTDB 不接受写入名为 {name} 的表，因此 {database}.{name} 为空；请单独转换该表，并使用只含字母、数字和下划线的表名。',
  },
  ttlWouldHide: {
    en: 'Not set, because it would hide and then delete points of this copy: the TTL of {names:list}.',
    zh: '以下 TTL 会隐藏并随后删除本次复制的数据点，因此不予设置：{names:list}。',
  },
  ttlOverOldData: {
    en: 'Not set, because it could delete data that the target already has: the TTL of {names}.',
    zh: '以下 TTL 可能删除目标上已有的数据，因此不予设置：{names}。',
  },
  rounded: {
    en: "The encoding of {names} rounds decimals, so the target's float_precision must be at least that of the source.",
    zh: '{names} 的编码会对小数取整，因此目标的 float_precision 不能小于数据源的设置。',
  },
  endedEarly: {
    en: 'Copied: {done:list}. Not copied, or only in part: {rest:list}.',
    zh: '已复制：{done:list}。未复制或只复制了一部分：{rest:list}。',
  },
  notKept: {
    en: 'Not kept on {server}, version {version}: {kinds:clauses}.{reason:optional}',
    zh: '以下内容未能保留到 {server}（版本 {version}）：{kinds:clauses}。{reason:optional}',
  },
  firstRefusal: { en: ' The first refusal was: {reason}', zh: '首次被拒绝的原因：{reason}' },
  kindOf: { en: '{kind} ({names})', zh: '{kind}（{names}）' },

  // The kinds of things in a schema
  aliases: { en: 'aliases', zh: '别名' },
  tags: { en: 'tags', zh: '标签' },
  attributes: { en: 'attributes', zh: '属性' },
  templates: { en: 'templates', zh: '模板' },
  views: { en: 'views', zh: '视图' },
  ttls: { en: 'TTLs', zh: 'TTL' },
  databases: { en: 'databases', zh: '数据库' },
  categories: { en: 'column categories', zh: '列类别' },
  encodings: { en: 'encodings or compressors', zh: '编码或压缩方式' },
  definitions: { en: 'the definitions of series', zh: '序列的定义' },
  deadbands: { en: 'deadbands, which would thin the values a second time', zh: '死区压缩（它会再次抽稀数值）' },
  unusedAlignment: {
    en: 'the alignment, if any, of templates that no device uses',
    zh: '未被任何设备使用的模板是否对齐',
  },
  objects: { en: 'the type OBJECT, whose content is in a BLOB', zh: 'OBJECT 类型（其内容存为 BLOB）' },
  timeNames: { en: 'the names of time columns', zh: '时间列的名称' },
  idleDevices: { en: 'devices without rows', zh: '没有数据行的设备' },
});
