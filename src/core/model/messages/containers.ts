// What rows are packed in: gzip, JSON and workbooks.
import { defineMessages } from '../message';

export const say = defineMessages('containers', {
  // Any file
  tooManyColumns: {
    en: '{name} has more than {limit:count} columns, which is the most that can be read.',
    zh: '{name} 的列数超过了 {limit:count}，这是可读取的上限。',
  },
  unpacksTooLarge: {
    en: '{name} unpacks to over {megabytes} MB and over {ratio} times its size, which is the limit.',
    zh: '{name} 解压后超过 {megabytes} MB，且超过原大小的 {ratio} 倍，已超出上限。',
  },
  markup: { en: 'HTML or XML, which is not read; save it as CSV', zh: '是 HTML 或 XML，请另存为 CSV' },
  passedOver: {
    en: 'The .{extension} files of the folder are read; {count:count} other {count|file|files}, such as {name}, {count|is|are} not.',
    zh: '已读取文件夹中的 .{extension} 文件；其余 {count:count} 个文件（如 {name}）未读取。',
  },
  inputOnCluster: {
    en: 'A cluster cannot read standard input; name a file.',
    zh: '集群无法读取标准输入，请指定文件。',
  },
  repeatedHour: {
    en: 'The clocks of {zone} show {time} twice, and only the order of the rows tells which is meant; --time-format iso keeps the offset.',
    window:
      'The clocks of {zone} show {time} twice, and only the order of the rows tells which is meant; ISO 8601 keeps the offset.',
    zh: '{zone} 的时钟会两次经过 {time}，只能靠行的顺序区分；ISO 8601 格式会保留时区偏移。',
  },
  dialectNeedsCommas: {
    en: "IoTDB's dialect has commas between its cells; end the name in .csv.",
    zh: 'IoTDB 的 CSV 以逗号分隔，请使用 .csv 扩展名。',
  },

  // Gzip
  gzipCutShort: { en: '{name} is cut short: its gzip data has no end.', zh: '{name} 不完整：gzip 数据没有结尾。' },
  gzipDamaged: { en: 'The gzip data of {name} is damaged: {reason}.', zh: '{name} 的 gzip 数据已损坏：{reason}。' },
  bytesAfterEnd: { en: 'other bytes follow its end', zh: '结尾之后还有其他字节' },
  packedBinary: {
    en: '{name} is {format} inside gzip; unpack it first.',
    zh: '{name} 是经 gzip 压缩的 {format}，请先解压。',
  },

  // JSON
  badJson: {
    en: 'Line {line} of {name} is not a JSON record: expected {expected}, but found {found}.',
    zh: '{name} 的第 {line} 行不是 JSON 记录：应为{expected}，实际为 {found}。',
  },
  badJsonBelow: {
    en: 'Line {start} of {name} begins a JSON record that goes wrong on line {line}: expected {expected}, but found {found}.',
    zh: '{name} 第 {start} 行开始的 JSON 记录在第 {line} 行出错：应为{expected}，实际为 {found}。',
  },
  anObject: { en: 'an object', zh: '对象' },
  aKey: { en: 'a key in quotes', zh: '带引号的键' },
  aColon: { en: 'a colon', zh: '冒号' },
  aValue: { en: 'a value', zh: '值' },
  aDigit: { en: 'a digit', zh: '数字' },
  aQuote: { en: 'a closing quote', zh: '右引号' },
  anEscape: { en: 'an escape of JSON', zh: 'JSON 转义序列' },
  aCommaOrEnd: { en: 'a comma or a closing bracket', zh: '逗号或右括号' },
  lessDepth: { en: 'at most {limit} levels', zh: '至多 {limit} 层嵌套' },
  recordCutShort: {
    en: 'Line {line} of {name} is cut short, and its record is left out.',
    zh: '{name} 的第 {line} 行不完整，该记录已略去。',
  },
  arrayCutShort: {
    en: '{name} ends at line {line} before its array is closed; records may be missing.',
    zh: '{name} 在第 {line} 行结束，但数组尚未闭合，可能缺少记录。',
  },
  recordTooLong: {
    en: 'Line {line} of {name} begins a record of more than {limit} MB.',
    zh: '{name} 第 {line} 行开始的记录超过了 {limit} MB。',
  },
  repeatedKey: {
    en: 'Line {line} of {name} has the key {key} twice; wherever a key repeats, its last value is read.',
    zh: '{name} 第 {line} 行的键 {key} 出现了两次；重复的键一律取最后一个值。',
  },
  oneObject: {
    en: '{name} holds one object, not a list of records; it is one row, with what is nested as JSON text.',
    zh: '{name} 只含一个对象而非记录列表，已读作一行，嵌套内容保留为 JSON 文本。',
  },

  // Reading workbooks
  oldWorkbook: {
    en: '{name} is an .xls workbook or another old Office file; save it as .xlsx.',
    zh: '{name} 是 .xls 工作簿或其他旧版 Office 文件，请另存为 .xlsx。',
  },
  encryptedWorkbook: {
    en: '{name} is encrypted; save it without a password.',
    zh: '{name} 已加密，请去掉密码后另存。',
  },
  otherWorkbook: {
    en: '{name} is an .{extension} workbook; save it as .xlsx.',
    zh: '{name} 是 .{extension} 工作簿，请另存为 .xlsx。',
  },
  otherArchive: {
    en: '{name} is a zip archive, not a spreadsheet; unpack it first.',
    zh: '{name} 是 zip 压缩包而非电子表格，请先解压。',
  },
  notWorkbook: {
    en: '{name} is not an .xlsx workbook; if it is text, end its name in .csv.',
    zh: '{name} 不是 .xlsx 工作簿；如果它是文本，请将扩展名改为 .csv。',
  },
  workbookDamaged: {
    en: 'The spreadsheet {name} is damaged or cut short: {reason:clause}.',
    zh: '电子表格 {name} 已损坏或不完整：{reason:clause}。',
  },
  partMissing: { en: 'it lacks {part}', zh: '缺少 {part}' },
  wrongChecksum: { en: '{part} fails its checksum', zh: '{part} 的校验和不符' },
  badCell: { en: 'cell {cell} is out of place or has no sound value', zh: '单元格 {cell} 的位置或值无效' },
  partTooLarge: {
    en: '{name} has more than {limit} MB of shared text or styles, which is the most that can be read.',
    zh: '{name} 的共享文本或样式超过了 {limit} MB，这是可读取的上限。',
  },
  cellTooLarge: {
    en: '{name} has a cell of more than {limit} MB.',
    zh: '{name} 中有一个单元格超过了 {limit} MB。',
  },
  noSuchSheet: {
    en: '{name} has no sheet "{sheet}"; it has {sheets:list}.',
    zh: '{name} 中没有工作表“{sheet}”，现有：{sheets:list}。',
    remedy: 'importSettings',
  },
  emptySheet: {
    en: 'The sheet "{sheet}" of {name} is empty.',
    zh: '{name} 的工作表“{sheet}”是空的。',
    remedy: 'importSettings',
  },
  otherSheets: {
    en: 'The sheet "{sheet}" of {name} is read. It also has {others:list}; choose with --sheet.',
    window: 'The sheet "{sheet}" of {name} is read. It also has {others:list}.',
    zh: '已读取 {name} 的工作表“{sheet}”。其他工作表：{others:list}。',
    remedy: 'importSettings',
  },
  errorCells: {
    en: '{name} has {count:count} {count|cell|cells} with an error, read as null; the first is {cell}, with {text}.',
    zh: '{name} 中有 {count:count} 个单元格是错误值，已按 null 读取；第一个是 {cell}（{text}）。',
  },
  numbersAsText: {
    en: '{name} stores {count:count} {count|number|numbers} as text, such as {text} in {cell}; a column is read as text for that unless --column-type names its type.',
    window:
      '{name} stores {count:count} {count|number|numbers} as text, such as {text} in {cell}; a column is read as text for that unless its type is set.',
    zh: '{name} 中有 {count:count} 个数字以文本形式存储，如 {cell} 的 {text}；除非指定类型，所在列按文本读取。',
    remedy: 'importSettings',
  },
  formulasWithoutValue: {
    en: '{name} has {count:count} {count|formula|formulas} with no saved result, read as null; the first is in {cell}. Saving it from a spreadsheet program computes them.',
    zh: '{name} 中有 {count:count} 个公式没有保存结果，已按 null 读取；第一个在 {cell}。用电子表格程序重新保存即可算出结果。',
  },

  // Writing workbooks
  sheetTooWide: {
    en: 'A sheet holds {limit:count} columns, and this table has {count:count}; use the narrow form, or select fewer series.',
    zh: '一个工作表最多有 {limit:count} 列，而此表有 {count:count} 列；请改用窄表，或少选一些序列。',
  },
  textTooLong: {
    en: 'A cell holds {limit:count} characters, and row {row:count} of {column} has {count:count}; write another format.',
    zh: '一个单元格最多容纳 {limit:count} 个字符，而 {column} 列第 {row:count} 行有 {count:count} 个；请改用其他格式。',
  },
  digitsAsText: {
    en: 'A spreadsheet keeps 15 digits of a number, so longer ones are written as text, as in {column}.',
    zh: '电子表格的数字只保留 15 位，更长的数字已写为文本，如 {column} 列。',
  },
  notFiniteAsText: {
    en: 'A spreadsheet has no NaN or Infinity, so they are written as text, as in {column}.',
    zh: '电子表格没有 NaN 和 Infinity，它们已写为文本，如 {column} 列。',
  },
  timesAsText: {
    en: 'A date cell holds whole milliseconds from March 1900 to 9999, so other times are written as text, as in {column}.',
    zh: '日期单元格只能表示 1900 年 3 月至 9999 年之间的整毫秒，其他时间已写为文本，如 {column} 列。',
  },
  durationsAsText: {
    en: 'A duration cell holds whole milliseconds from zero on, so other durations are written as text, as in {column}.',
    zh: '时长单元格只能表示非负的整毫秒，其他时长已写为文本，如 {column} 列。',
  },
  severalSheets: {
    en: 'A sheet holds {limit:count} rows, so the table goes on over {count} sheets.',
    zh: '一个工作表最多有 {limit:count} 行，此表已分写到 {count} 个工作表中。',
  },
});
