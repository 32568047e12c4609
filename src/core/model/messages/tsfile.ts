// Opening and writing TsFiles. `tsfile-damage.ts` has the faults in their bytes.
import { defineMessages } from '../message';

export const say = defineMessages('tsfile', {
  cannotOpen: { en: 'Cannot open {cause}', zh: '无法打开 {cause}' },
  noneReadable: {
    en: '{first:clause}; none of the {count} files can be read.',
    zh: '{first:clause}；全部 {count} 个文件都无法读取。',
  },
  deletionsApplied: {
    en: 'Applied {count} {count|deletion|deletions} that IoTDB recorded beside the data; deleted points are not shown.',
    zh: '已应用 IoTDB 记录在数据旁的 {count} 条删除记录，已删除的数据点不会显示。',
  },
  noTsFile: {
    en: 'Cannot open {locations:list}: there is no TsFile in it.',
    zh: '无法打开 {locations:list}：其中没有 TsFile。',
  },
  sharedDeletions: {
    en: '{location} holds deletions shared by several files, which Tidescope does not apply; deleted points may show.',
    zh: '{location} 含有多个文件共用的删除记录，Tidescope 不会应用这些记录，因此可能显示已删除的数据点。',
  },
  renamesNotApplied: {
    en: '{location} records renamed tables or columns, which Tidescope does not apply; older data shows under its old names.',
    zh: '{location} 记录了表或列的重命名，Tidescope 不会应用这些记录，因此较早的数据仍以旧名称显示。',
  },
  objectsAsReferences: {
    en: "{name} has the type OBJECT. A TsFile holds only each object's size and place, which are shown as a BLOB.",
    zh: '{name} 的类型是 OBJECT。TsFile 只保存各对象的大小和位置，这些内容以 BLOB 显示。',
  },
  deletionsTooLarge: {
    en: 'Cannot read {location}: it has {size} bytes, and the limit is {limit}.',
    zh: '无法读取 {location}：它有 {size} 字节，上限为 {limit} 字节。',
  },
  deletedMayShow: { en: '{problem}, so deleted points may show', zh: '{problem}，因此可能显示已删除的数据点' },
  lastDeletionCut: {
    en: 'its last deletion is cut off, and is ignored as IoTDB ignores it',
    zh: '最后一条删除记录被截断，已像 IoTDB 一样将其忽略',
  },
  ambiguousPattern: {
    en: '{pattern} was taken to match one level, as from IoTDB 0.13 on; 0.12 deletes from the deeper series too',
    zh: '已按 IoTDB 0.13 及以后的规则，让 {pattern} 只匹配一个层级；0.12 还会删除更深层序列中的数据',
  },
  unreadType: {
    en: '{location}: {device}.{name} has the type {type}, which Tidescope does not read, and was skipped.',
    zh: '{location}：{device}.{name} 的类型是 {type}，Tidescope 不支持此类型，已跳过。',
  },
  splitByType: {
    en: '{owner}.{name} is stored in ways that no one column holds, so it is shown as {columns:and}.',
    zh: '{owner}.{name} 以多种类型存储，无法放入同一列，因此分别显示为 {columns:and}。',
  },
  numberedTags: {
    en: '{location} does not record the names of the tags of {table}, so they are numbered: tag1, tag2 and so on.',
    zh: '{location} 没有记录表 {table} 的标签名，因此依次编号为 tag1、tag2 等。',
  },

  // Writing
  columnRenamed: {
    en: "A table's names are in lower case and {lower} is taken, so {original} is the column {name}.",
    zh: '表中的名称须为小写，而 {lower} 已被占用，因此 {original} 写为列 {name}。',
  },
  bothModels: {
    en: 'The file has both a tree and tables, which IoTDB 2.0.1 does not load; for that, use --model or --table.',
    window: 'The file has both a tree and tables, which IoTDB 2.0.1 does not load; for that, export it in one model.',
    zh: '该文件同时包含树模型和表模型，IoTDB 2.0.1 无法加载；如需加载，请只导出为一种模型。',
  },
  tableRenamed: {
    en: 'IoTDB would take {original} for a path of the tree, so the table is written as {name}.',
    zh: 'IoTDB 会把 {original} 当作树模型的路径，因此该表写为 {name}。',
  },
  lowerCaseNames: {
    en: "A table's names are written in lower case, as Apache's libraries need.",
    zh: '按照 Apache 库的要求，表中的名称以小写写入。',
  },
  backquotedNames: {
    en: 'Names that are not identifiers are written in backquotes, as readers of TsFile v3 need.',
    zh: '按照 TsFile v3 读取工具的要求，不是标识符的名称加反引号写入。',
  },
  olderType: {
    en: 'TsFile v3 has no {type}, so such series are written as {older}{remark:optional}.',
    zh: 'TsFile v3 没有 {type} 类型，因此这类序列写为 {older}{remark:optional}。',
  },
  asDateNumber: { en: ', the number yyyymmdd', zh: '（数字 yyyymmdd）' },
  asHexadecimal: { en: ', in hexadecimal', zh: '（十六进制）' },
  sameName: {
    en: '{other} and {original} would both be written as {name}; leave one out.',
    zh: '{other} 和 {original} 都会写为 {name}，请去掉其中一个。',
  },
  pageTooLarge: {
    en: 'The values of {name} are too large for a TsFile: a page would have {bytes} bytes, and the limit is {limit}.',
    zh: '{name} 的值太大，无法写入 TsFile：一个数据页将有 {bytes} 字节，上限为 {limit} 字节。',
  },
  otherEncoding: {
    en: '{wanted} cannot encode {type}, so those series are written as {encoding}.',
    zh: '{wanted} 无法编码 {type}，因此这些序列改用 {encoding} 写入。',
  },
  lossyEncoding: {
    en: '{encoding} is lossy for FLOAT and DOUBLE: it rounds them to a fixed number of decimals, at least {decimals}. GORILLA and PLAIN keep every bit.',
    zh: '{encoding} 对 FLOAT 和 DOUBLE 是有损的：数值会舍入到固定的小数位数（至少 {decimals} 位）。GORILLA 和 PLAIN 则完全无损。',
  },
  tooManyParts: {
    en: 'A folder can have at most {limit} parts, not {partitions}.',
    zh: '一个文件夹最多可分为 {limit} 个文件，不能是 {partitions} 个。',
    remedy: 'exportSettings',
  },
});
