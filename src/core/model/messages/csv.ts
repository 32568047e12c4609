// Reading CSV, JSON Lines and other text.
import { defineMessages } from '../message';

export const say = defineMessages('csv', {
  // The text itself
  isNotText: { en: '{name} is {what}.', zh: '无法将 {name} 作为文本读取：它{what}。' },
  spreadsheet: {
    en: 'a spreadsheet or an archive; end its name in .xlsx, or unpack it',
    zh: '是电子表格或压缩包，请将扩展名改为 .xlsx，或先解压',
  },
  compressed: { en: 'compressed; unpack it first', zh: '是压缩文件，请先解压' },
  tsfile: { en: 'a TsFile; end its name in .tsfile', zh: '是 TsFile，请将其扩展名改为 .tsfile' },
  utf32: { en: 'in UTF-32; save it as UTF-8', zh: '采用 UTF-32 编码，请另存为 UTF-8' },
  binary: { en: 'not a text file', zh: '不是文本文件' },
  unknownEncoding: {
    en: '"{label}" is not an encoding; try utf-8, utf-16le, gbk or windows-1252.',
    zh: '“{label}”不是已知的编码，请尝试 utf-8、utf-16le、gbk 或 windows-1252。',
    remedy: 'encoding',
  },
  wrongEncoding: {
    en: '{name} is not sound {encoding}; name its encoding with --csv-encoding.',
    window: '{name} is not sound {encoding}; choose its encoding.',
    zh: '{name} 不是有效的 {encoding} 文本，请选择编码。',
    remedy: 'encoding',
  },
  guessedEncoding: {
    en: '{name} is not UTF-8 and is read as {encoding}; if its text looks wrong, name the encoding with --csv-encoding.',
    window: '{name} is not UTF-8 and is read as {encoding}; if its text looks wrong, choose the encoding.',
    zh: '{name} 不是 UTF-8 文本，已按 {encoding} 读取；如果出现乱码，请另选编码。',
    remedy: 'encoding',
  },
  headTooLong: {
    en: 'The first lines of {name} are longer than {limit} MB.',
    zh: '{name} 的开头几行超过了 {limit} MB。',
  },

  // The header and the rows
  badSeparator: {
    en: 'The separator must be one mark, such as ; or tab, not "{given}".',
    zh: '分隔符必须是单个符号（如 ; 或制表符），不能是“{given}”。',
    remedy: 'importSettings',
  },
  empty: { en: '{name} is empty.', zh: '{name} 是空文件。' },
  badHeaderRow: {
    en: 'Line {line} of {name} is empty or too far down to be its header.',
    zh: '{name} 的第 {line} 行为空或过于靠后，不能作为表头。',
    remedy: 'importSettings',
  },
  rowTooLong: {
    en: '{name} has a row of more than {limit} MB; a quote may never be closed.',
    zh: '{name} 中有一行超过了 {limit} MB，可能有引号没有闭合。',
  },
  otherColumns: {
    en: '{name} has other columns than {first}; open them apart.',
    zh: '{name} 的列与 {first} 不同，请分别打开。',
  },
  shortRow: {
    en: 'Line {line} of {name} has fewer cells than the header; missing cells are read as null.',
    zh: '{name} 第 {line} 行的单元格比表头少，缺少的单元格按 null 读取。',
  },
  changed: {
    en: '{name} changed after it was opened; open it again.',
    zh: '{name} 在打开之后发生了变化，请重新打开。',
    remedy: 'reload',
  },
  unitsRow: {
    en: 'Line {line} of {name} has no time and no number; it is taken for units and skipped.',
    zh: '{name} 的第 {line} 行既没有时间也没有数字，已视为单位行并跳过。',
  },
  noHeader: {
    en: '{name} has no header, so its columns are numbered.',
    zh: '{name} 没有表头，因此各列按序号命名。',
    remedy: 'importSettings',
  },

  // A cell: its place, and then what is wrong with it
  line: { en: 'Line {line} of {name}', zh: '{name} 第 {line} 行' },
  cell: { en: 'Line {line} of {name}, column {column}', zh: '{name} 第 {line} 行的 {column} 列' },
  faultAt: { en: '{place}: {fault}.', zh: '{place}：{fault}。' },
  readAsText: {
    en: '{place}: {text} is unlike the other cells, so the column is read as text; see --column-type.',
    window:
      '{place}: {text} is unlike the other cells, so the column is read as text; its type can be set in the import settings.',
    zh: '{place}：{text} 与其他单元格不同，因此整列按文本读取；可在导入设置中指定其类型。',
    remedy: 'importSettings',
  },
  dayOrMonthFirst: {
    en: '{place}: {text} could have the day or the month first; say which with --date-order dmy, mdy or ymd.',
    window: '{place}: {text} could have the day or the month first; choose the date order.',
    zh: '{place}：{text} 可能是日在前，也可能是月在前，请选择日期顺序。',
    remedy: 'dateOrder',
  },
  decimalOrThousands: {
    en: '{place}: {text} could have a decimal comma or a thousands mark; name the decimal mark with --decimal-mark.',
    window: '{place}: {text} could have a decimal comma or a thousands mark; choose the decimal mark.',
    zh: '{place}：{text} 中的符号可能是小数点，也可能是千位分隔符，请选择小数点符号。',
    remedy: 'decimalMark',
  },
  tooManyCells: {
    en: "it has more cells than the header's {count}; {text} is one too many",
    zh: '单元格多于表头的 {count} 个，{text} 是多出来的',
  },
  textAfterQuote: { en: 'text follows the closing quote', zh: '右引号之后还有文本' },
  unclosedQuote: { en: 'a quote is never closed', zh: '有引号没有闭合' },
  tryPlainDialect: {
    en: 'if it is ordinary CSV, use --csv-dialect rfc',
    window: 'if it is ordinary CSV, read it as plain CSV',
    zh: '如果它是普通的 CSV，请按标准 CSV 读取',
    remedy: 'dialect',
  },
  tryIotdbDialect: {
    en: 'if it is from IoTDB, use --csv-dialect iotdb',
    window: 'if it is from IoTDB, read it as IoTDB’s CSV',
    zh: '如果它由 IoTDB 导出，请按 IoTDB 的 CSV 读取',
    remedy: 'dialect',
  },
  backslashMayEscape: {
    en: 'a backslash before a comma may be an escape; say so with --csv-dialect iotdb, or else rfc',
    window: 'a backslash before a comma is an escape in IoTDB’s CSV, and itself in plain CSV; choose which this is',
    zh: '逗号前的反斜杠可能是转义符（IoTDB 的 CSV），也可能是普通字符（标准 CSV），请选择一种',
    remedy: 'dialect',
  },
  timeTooFine: {
    en: '{text} does not fit a time in {unit}; see --time-unit',
    window: '{text} does not fit a time in {unit}; choose another time unit',
    zh: '{text} 无法表示为以 {unit} 为单位的时间，请另选时间单位',
    remedy: 'timeUnit',
  },
  notOfType: { en: '{text} is not {type}', zh: '{text} 不是 {type} 类型的值', remedy: 'importSettings' },
  unlikeTimesAbove: {
    en: '{text} is not spelled like the times above it, or not in the order of --date-order',
    window: '{text} is not spelled like the times above it, or not in the chosen date order',
    zh: '{text} 的写法与上面的时间不同，或不符合所选的日期顺序',
    remedy: 'importSettings',
  },
  notATime: {
    en: '{text} is not a time; expected an integer or a date like 2024-01-31 08:00:00',
    zh: '{text} 不是时间，应为整数或形如 2024-01-31 08:00:00 的日期',
    remedy: 'importSettings',
  },
  notUtf8: {
    en: 'it is not UTF-8 like the rest; name the encoding with --csv-encoding',
    window: 'it is not UTF-8 like the rest; choose the encoding',
    zh: '此行与其余各行不同，不是 UTF-8 文本，请选择编码',
    remedy: 'encoding',
  },
});
