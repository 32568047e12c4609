// The plan of a write to a server, and the file of refused rows. `{names}` is a few examples of what a line counts.
import { defineMessages } from '../message';

export const planMessages = defineMessages('plan', {
  noPlan: {
    en: '--{flag} is only for a write to {kinds:choices}; nothing was written.',
    window: 'The option {flag} is only for a write to {kinds:choices}; nothing was written.',
    zh: '选项 {flag} 只适用于写入 {kinds:choices}；未写入任何内容。',
  },
  notOnCluster: {
    en: '--dry-run and --refused do not work with --spark; leave it out to use them.',
    window: 'A write on Spark has no plan, and cannot save refused rows.',
    zh: '在 Spark 上写入时没有写入计划，也无法保存被拒绝的行。',
  },
  refusedNeedsFlatFile: {
    en: 'Refused rows cannot be saved as {location}; end its name in {endings:choices}.',
    zh: '无法将被拒绝的行保存为 {location}，文件名应以 {endings:choices} 结尾。',
    remedy: 'exportSettings',
  },
  savedRefused: {
    en: 'Saved {n:count} refused {n|row|rows} to {location}; convert that file to the same target to try again.',
    window: 'Saved {n:count} refused {n|row|rows} to {location}; open that file and export it to try again.',
    zh: '已将 {n:count} 个被拒绝的行保存到 {location}，打开该文件并导出即可重试。',
  },
  savedRefusedOfTable: {
    en: 'Saved {n:count} refused {n|row|rows} to {location}; convert that file to the same target with {options} to try again.',
    window:
      'Saved {n:count} refused {n|row|rows} to {location}; open that file and export it to the table {table} to try again.',
    zh: '已将 {n:count} 个被拒绝的行保存到 {location}，打开该文件并导出到表 {table} 即可重试。',
  },
  examples: { en: '{names:list}', zh: '{names:list}' },
  examplesAndMore: { en: '{names:list} and {n:count} more', zh: '{names:list}，另有 {n:count} 项' },

  // What would be done
  total: {
    en: '{points:count} {points|point|points} of {series:count} series can be written to {server}.',
    zh: '可向 {server} 写入 {series:count} 条序列的 {points:count} 个数据点。',
  },
  nothingWritten: { en: 'Nothing was written to {server}.', zh: '未向 {server} 写入任何内容。' },
  newDatabases: { en: 'New {n|database|databases}: {names}.', zh: '新建数据库：{names}。' },
  newTables: { en: 'New {n|table|tables}: {names}.', zh: '新建表：{names}。' },
  newTags: { en: 'New {n|tag|tags}: {names}.', zh: '新建标签列：{names}。' },
  newSeries: { en: '{n:count} new {type} series: {names}.', zh: '新建 {n:count} 条 {type} 序列：{names}。' },
  newFields: {
    en: '{n:count} new {type} {n|field|fields}: {names}.',
    zh: '新建 {n:count} 个 {type} 测点列：{names}。',
  },
  sameType: {
    en: '{n:count} {n|column has|columns have} the same type there: {names}.',
    zh: '{n:count} 列已存在且类型相同：{names}。',
  },
  otherType: {
    en: '{n:count} {n|column is|columns are} {ours} here and {theirs} there, and will be written as {theirs}: {names}.',
    zh: '{n:count} 列在此处为 {ours}，在服务器上为 {theirs}，将以 {theirs} 写入：{names}。',
  },
  aliases: {
    en: '{n:count} {n|name is an alias|names are aliases} there: {names}.',
    zh: '{n:count} 个名称在服务器上是别名：{names}。',
  },
  keepsAlignment: {
    en: '{n:count} {n|device keeps|devices keep} the alignment that {n|it has|they have} there: {names}.',
    zh: '{n:count} 个设备保持其在服务器上的对齐方式：{names}。',
  },
  fieldIsTag: {
    en: 'A TAG there, and so used to tell devices apart: {names}.',
    zh: '在服务器上是 TAG，因此用于区分设备：{names}。',
  },
  attributes: {
    en: "An ATTRIBUTE there, whose one value holds for all of a device's rows, earlier ones too: {names}.",
    zh: '在服务器上是 ATTRIBUTE，其唯一的值适用于设备的所有行（包括已有的行）：{names}。',
  },
  rightsUnknown: {
    en: 'The server does not tell the rights of {names}, so it may yet refuse rows.',
    zh: '服务器未提供 {names} 的权限信息，因此写入时仍可能拒绝部分行。',
  },
  schemaHidden: {
    en: 'The user may not read the schema of {n:count} series, so the server may yet refuse {n|it|them}: {names}.',
    zh: '该用户无权读取 {n:count} 条序列的元数据，因此写入时仍可能被拒绝：{names}。',
  },

  // Warnings
  respelled: {
    en: '{n:count} {n|column is|columns are} {ours} here and text there, so 1.50 would be stored as 1.5: {names}. To keep the spelling, read {n|it|them} with --column-type NAME=TEXT.',
    window:
      '{n:count} {n|column is|columns are} {ours} here and text there, so 1.50 would be stored as 1.5: {names}. To keep the spelling, choose TEXT in the import settings.',
    zh: '{n:count} 列在此处为 {ours}，在服务器上为文本，因此 1.50 会存为 1.5：{names}。如需保留原样，请在导入设置中选择 TEXT。',
  },
  roundingEncoding: {
    en: '{n:count} series {n|has|have} the encoding {encoding}, with which the server rounds values, by default to two decimals: {names}.',
    zh: '{n:count} 条序列使用 {encoding} 编码，服务器会对数值舍入（默认保留两位小数）：{names}。',
  },
  otherCase: {
    en: '{n:count} new {n|name differs|names differ} only in case from what the server has, and will be kept apart from it: {names}.',
    zh: '{n:count} 个新名称与服务器上已有的名称仅大小写不同，将分开保存：{names}。',
  },
  extendsTemplate: {
    en: '{n:count} series {n|is|are} not in the template {template}; the server adds {n|it|them} to all its devices, or refuses: {names}.',
    zh: '{n:count} 条序列不在模板 {template} 中，服务器会将其加入该模板的所有设备，或拒绝写入：{names}。',
  },
  views: {
    en: '{n:count} series {n|is a view|are views}; the server writes to the series behind a view, or refuses a computed one: {names}.',
    zh: '{n:count} 条序列是视图，服务器会写入其原始序列；若为计算视图则拒绝写入：{names}。',
  },
  missingTags: {
    en: 'The rows have no column for {n|the tag|the tags} {names}, which will be null.',
    zh: '数据中没有标签 {names} 对应的列，其值将为空。',
  },
  expired: {
    en: '{amount:count} {amount|point is|points are} older than the TTL, and will be skipped: {names}.',
    zh: '{amount:count} 个数据点已超出 TTL，将被跳过：{names}。',
  },

  // Causes for refusing some values
  valueAt: { en: '{value} in {name} at {at:time}', zh: '{name} 在 {at:time} 的值 {value}' },
  misfits: {
    en: '{amount:count} {ours} {amount|value does|values do} not fit the type {theirs} that the server has: {names}. Correct the values, or write them under another name.',
    zh: '{amount:count} 个 {ours} 值不符合服务器上的类型 {theirs}：{names}。请更正这些值，或改用其他名称写入。',
  },
  losesDigits: {
    en: '{amount:count} {ours} {amount|value|values} would lose digits in the type {theirs} that the server has: {names}. To round, use --column-type NAME={theirs} or a cast in --sql.',
    window:
      '{amount:count} {ours} {amount|value|values} would lose digits in the type {theirs} that the server has: {names}. To round, choose {theirs} in the import settings, or cast in SQL.',
    zh: '{amount:count} 个 {ours} 值存为服务器上的类型 {theirs} 会丢失精度：{names}。如需舍入，请在导入设置中选择 {theirs}，或在 SQL 中转换类型。',
  },
  lacksRight: {
    en: 'The user {user} lacks the right {right} for {n:count} series: {names}. Have it granted, or log in as another user.',
    zh: '用户 {user} 对 {n:count} 条序列没有 {right} 权限：{names}。请申请授权，或改用其他用户登录。',
  },
  setAside: {
    en: 'To write the rest and keep what is refused for another try, add --refused FILE.',
    window: 'To write the rest and keep what is refused for another try, name a file for the refused rows.',
    zh: '如需写入其余数据并保留被拒绝的部分以便重试，请指定保存被拒绝行的文件。',
  },

  // Causes for refusing the whole write
  tagIsField: {
    en: 'A tag here but a FIELD there, so that devices would be merged: {names}. Write to another table with --table, or leave the column out of --device-columns.',
    window:
      'A tag here but a FIELD there, so that devices would be merged: {names}. Write to another table, or do not use the column for devices.',
    zh: '在此处是标签，在服务器上却是 FIELD，会导致设备被合并：{names}。请写入其他表，或不要将该列用作设备列。',
  },
  attributeChanges: {
    en: 'An ATTRIBUTE there, which keeps one value for a device, but it changes here: {names}. Write to another table, or rename the column to make it a field.',
    zh: '在服务器上是 ATTRIBUTE，每个设备只保留一个值，但此处的值有变化：{names}。请写入其他表，或重命名该列使其成为测点列。',
  },
  changeOf: {
    en: '{name} of {device} ({first}, then {second})',
    zh: '{device} 的 {name}（先为 {first}，后为 {second}）',
  },
  tagAfterRepeats: {
    en: 'A TAG there but not here, so rows of different devices would be taken for repeats: {names}. Name it in --device-columns.',
    window:
      'A TAG there but not here, so rows of different devices would be taken for repeats: {names}. Make it a device column in the import settings.',
    zh: '在服务器上是 TAG 而此处不是，不同设备的行会被当作重复值：{names}。请在导入设置中将其设为设备列。',
  },
  seriesTwice: {
    en: 'Two columns would go to one series, by its name and its alias: {names}. Leave one out.',
    zh: '有两列分别通过名称和别名写入同一条序列：{names}。请去掉其中一列。',
  },
});
