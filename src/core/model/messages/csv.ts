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
  noteRows: {
    en: '{n|Line|Lines} {lines:list} of {name} {n|has|have} no time; {n|it is|they are} taken for units or other notes on the columns.',
    zh: '{name} 的第 {lines:list} 行没有时间，已视为各列的单位或说明。',
  },
  laterHeader: {
    en: 'Line {line} of {name} is taken for its header, and the lines above it are left out; see --header-row.',
    window: 'Line {line} of {name} is taken for its header, and the lines above it are left out.',
    zh: '已将 {name} 的第 {line} 行视为表头，其上各行已略去。',
    remedy: 'importSettings',
  },
  headerOfNumbers: {
    en: 'The header of {name} is all numbers; if it is a row of data, use --header-row 0.',
    window: 'The header of {name} is all numbers; if it is a row of data, choose no header in the import settings.',
    zh: '{name} 的表头全是数字；如果它其实是一行数据，请在导入设置中选择无表头。',
    remedy: 'importSettings',
  },
  footerSkipped: {
    en: '{name} ends with {n:count} {n|line|lines} that {n|is|are} not data and {n|is|are} left out, from line {line}: {text}.',
    zh: '{name} 末尾有 {n:count} 行不是数据，已略去，从第 {line} 行开始：{text}。',
  },
  tableSkipped: {
    en: '{name} ends with another table of {n:count} lines, which is left out, from line {line}: {text}.',
    zh: '{name} 末尾还有另一个表格（{n:count} 行），已略去，从第 {line} 行开始：{text}。',
  },
  lastLineCut: {
    en: 'Line {line} of {name}, its last, is cut short and is left out: {text}.',
    zh: '{name} 的最后一行（第 {line} 行）不完整，已略去：{text}。',
  },
  cellsUnplaced: {
    en: 'Line {line} of {name} has fewer cells than the others, and its spaces do not show which are missing.',
    zh: '{name} 第 {line} 行的单元格比其他行少，而且无法从空格判断缺少哪些。',
  },
  pairedTimes: {
    en: '{name} has {n:count} time columns, each with its own values, and they are merged by time; to keep them apart, name one with --time-column.',
    window:
      '{name} has {n:count} time columns, each with its own values, and they are merged by time; to keep them apart, choose one as the time column.',
    zh: '{name} 有 {n:count} 个时间列，各自带有数值，已按时间合并；如需保持原样，请指定其中一列为时间列。',
  },
  pairsBroken: {
    en: 'Line {line} of {name} has more cells than the header, or a quote out of place.',
    zh: '{name} 第 {line} 行的单元格多于表头，或引号位置有误。',
  },
  pairsTooLarge: {
    en: '{name} has a time column for each series, and such files are merged only up to {limit} MB; name one with --time-column to read it as it stands.',
    window:
      '{name} has a time column for each series, and such files are merged only up to {limit} MB; choose one as the time column to read it as it stands.',
    zh: '{name} 的每个序列各有一个时间列，这类文件最大只能合并 {limit} MB；请指定其中一列为时间列，按原样读取。',
    remedy: 'importSettings',
  },
  noHeader: {
    en: '{name} has no header, so its columns are numbered.',
    zh: '{name} 没有表头，因此各列按序号命名。',
    remedy: 'importSettings',
  },

  // Times
  timeFromParts: { en: 'The time is read from {columns:list}.', zh: '时间由 {columns:list} 列组合而成。' },
  serialDates: {
    en: 'Numbers such as {example} in {column} are read as the dates of a spreadsheet, which count days from 1899-12-30.',
    zh: '{column} 列中形如 {example} 的数字已按电子表格日期（自 1899-12-30 起的天数）读取。',
  },
  compactStamps: {
    en: 'Numbers such as {example} in {column} are read as dates, year first; if they count time, give their unit with --time-unit.',
    window:
      'Numbers such as {example} in {column} are read as dates, year first; if they count time, choose their unit.',
    zh: '{column} 列中形如 {example} 的数字已按年份在前的日期读取；如果它们是计时数，请选择时间单位。',
  },
  elapsedSeconds: {
    en: '{column} names no unit, so numbers such as {example} are read as seconds from the start.',
    zh: '{column} 列没有标明单位，形如 {example} 的数字已按经过的秒数读取。',
  },
  zoneInHeader: {
    en: 'The header of {name} says {text}, so its times are read in {zone}.',
    zh: '{name} 的表头标有 {text}，因此其时间按 {zone} 读取。',
  },
  zoneInHeaderUnclear: {
    en: 'The header of {name} says {text}, which is the name of several zones; say which with --time-zone.',
    window: 'The header of {name} says {text}, which is the name of several zones; choose the time zone.',
    zh: '{name} 的表头标有 {text}，但有多个时区使用这一缩写，请选择时区。',
    remedy: 'timeZone',
  },
  orderAssumed: {
    en: 'Nothing in {name} tells the order of dates such as {text}, so they are read as {order}; see --date-order.',
    window: 'Nothing in {name} tells the order of dates such as {text}, so they are read as {order}.',
    zh: '无法从 {name} 判断 {text} 这类日期的顺序，已按 {order} 读取。',
    remedy: 'dateOrder',
  },
  badDirective: {
    en: 'A time pattern cannot hold {directive}; it may have {known} and %%.',
    zh: '时间格式中不能使用 {directive}；可以使用 {known} 和 %%。',
    remedy: 'importSettings',
  },
  patternLacksYear: {
    en: 'The time pattern "{pattern}" must give a year, as %Y does, or a time of day alone, as %H:%M does.',
    zh: '时间格式“{pattern}”必须包含年份（如 %Y），或者只包含一天中的时刻（如 %H:%M）。',
    remedy: 'importSettings',
  },
  leapSecond: {
    en: '{place}: {text} is a leap second, and is read as the last millisecond of its minute.',
    zh: '{place}：{text} 是闰秒，已按该分钟的最后一毫秒读取。',
  },
  timeRounded: {
    en: '{place}: {text} is finer than a nanosecond; such times are rounded, and every row is kept.',
    zh: '{place}：{text} 的精度高于纳秒；这类时间已四舍五入，所有行均予保留。',
  },

  // A cell: its place, and then what is wrong with it
  line: { en: 'Line {line} of {name}', zh: '{name} 第 {line} 行' },
  cell: { en: 'Line {line} of {name}, column {column}', zh: '{name} 第 {line} 行的 {column} 列' },
  faultAt: { en: '{place}: {fault}.', zh: '{place}：{fault}。' },
  readAsText: {
    en: '{place}: {text} is unlike the other cells, so the column is read as text; see --bad-cells null and --column-type.',
    window: '{place}: {text} is unlike the other cells, so the column is read as text.',
    zh: '{place}：{text} 与其他单元格不同，因此整列按文本读取。',
    remedy: 'badCells',
  },
  badCellsAreNull: {
    en: '{n:count} {n|cell|cells} of {column} in {name} {n|does|do} not fit its type and {n|is|are} read as null, from line {line}: {texts:list}.',
    zh: '{name} 的 {column} 列有 {n:count} 个单元格不符合该列的类型，已按 null 读取，从第 {line} 行开始：{texts:list}。',
  },
  zoneUnclear: {
    en: '{word} in {text} is the name of several zones; say which with --time-zone',
    window: '{word} in {text} is the name of several zones; choose the time zone',
    zh: '有多个时区使用 {text} 中的缩写 {word}，请选择时区',
    remedy: 'timeZone',
  },
  notByPattern: {
    en: '{text} does not fit the time pattern',
    zh: '{text} 不符合所给的时间格式',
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
    en: '{text} is not a time; expected an integer or a date like 2024-01-31 08:00:00, or else see --time-pattern',
    window: '{text} is not a time; expected an integer or a date like 2024-01-31 08:00:00, or else give a time pattern',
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
