// Reading and writing Parquet and Arrow files.
import { defineMessages } from '../message';

export const say = defineMessages('columnar', {
  unsound: { en: '{name} is not a sound {format} file: {reason}.', zh: '{name} 不是完好的 {format} 文件：{reason}。' },
  asClause: { en: '{sentence:clause}', zh: '{sentence:clause}' },
  inColumn: { en: 'in the column {column}, {reason}', zh: '在列 {column} 中，{reason}' },
  columnOf: { en: 'the column {column} of {name}', zh: '{name} 的列 {column}' },
  tooMuchText: { en: 'its values make more than 512 MB of text at once', zh: '其值一次产生的文本超过了 512 MB' },
  pointsBeyondEnd: { en: 'it points beyond its end', zh: '它指向了文件末尾之后' },

  // Types
  aboutColumn: { en: 'The column {column} {remark}.', zh: '列 {column} {remark}。' },
  decimalAsText: {
    en: 'is read as text, with every digit: its decimals may have more than {digits}',
    zh: '的小数可能超过 {digits} 位，因此按文本读取，保留每一位数字',
  },
  isDuration: { en: 'is a duration in {unit}', zh: '是以{unit}为单位的时长' },
  seconds: { en: 'seconds', zh: '秒' },
  milliseconds: { en: 'milliseconds', zh: '毫秒' },
  microseconds: { en: 'microseconds', zh: '微秒' },
  nanoseconds: { en: 'nanoseconds', zh: '纳秒' },
  badScale: { en: 'a decimal has {scale} digits after its point', zh: '有一个定点数的小数点后有 {scale} 位' },
  distantDate: {
    en: 'it holds a date {days} days from 1970, too distant to show',
    zh: '它含有距 1970 年 {days} 天的日期，过于遥远，无法显示',
  },
  distantTime: {
    en: 'it holds a time {seconds} seconds from 1970, too distant to show',
    zh: '它含有距 1970 年 {seconds} 秒的时间，过于遥远，无法显示',
  },

  // Faults of both formats
  empty: { en: 'it is empty', zh: '文件为空' },
  tooShort: { en: 'it is too short', zh: '文件太短' },
  otherKindOfFile: {
    en: 'its end is missing, or it is another kind of file',
    zh: '文件末尾缺失，或它是其他类型的文件',
  },
  footerDamaged: { en: 'its footer is damaged', zh: '文件尾已损坏' },
  tooFewValues: { en: 'there are fewer values than rows', zh: '值的数量少于行数' },

  // Parquet
  nestedMismatch: { en: 'the parts of a nested value do not match', zh: '嵌套值的各部分不匹配' },
  unreadCodec: { en: 'it is compressed with {codec}', zh: '其压缩方式（{codec}）不支持读取' },
  unknownCodec: { en: 'an unknown codec', zh: '未知' },
  wrongPageSize: {
    en: 'a page holds {bytes} bytes, and declares {declared}',
    zh: '有一个数据页包含 {bytes} 字节，但声明的是 {declared} 字节',
  },
  inOtherFile: { en: 'its values are in another file, {file}', zh: '其值位于另一个文件 {file} 中' },
  groupUnlikeSchema: { en: 'a row group does not match the schema', zh: '有一个行组与表结构不符' },
  noPage: { en: 'there is no page at byte {offset}', zh: '第 {offset} 字节处没有数据页' },
  pageChecksum: { en: 'the page at byte {offset} fails its checksum', zh: '第 {offset} 字节处的数据页未通过校验' },
  pageHeaderDamaged: {
    en: 'the page at byte {offset} has a damaged header',
    zh: '第 {offset} 字节处的数据页头部已损坏',
  },
  pageTooLong: { en: 'a page has over {limit} values', zh: '有一个数据页的值超过了 {limit} 个' },
  tooManyValues: { en: 'the pages hold more values than the row group declares', zh: '数据页中的值多于行组声明的数量' },
  unreadNullEncoding: {
    en: 'its nulls are encoded as {encoding}',
    zh: '其 null 标记使用了 {encoding} 编码，不支持读取',
  },
  noDictionary: { en: 'a page needs a dictionary, and there is none', zh: '有一个数据页需要字典，但字典不存在' },
  pageBeyondDictionary: { en: 'a page points beyond its dictionary', zh: '有一个数据页指向了字典范围之外' },
  pageEndsEarly: { en: 'a page ends before its values do', zh: '有一个数据页在其值结束之前就结束了' },
  wideIndexes: { en: 'a page declares indexes of {width} bits', zh: '有一个数据页声明的索引宽度为 {width} 位' },
  unreadEncoding: { en: 'its values are encoded as {encoding}', zh: '其值的编码方式（{encoding}）不支持读取' },
  unknownEncoding: { en: 'an unknown encoding', zh: '未知' },
  unsuitedEncoding: { en: '{encoding} does not suit {type}', zh: '{encoding} 编码不适用于 {type}' },
  int96TooWide: {
    en: 'it has both nanoseconds and times outside the years 1677 to 2262',
    zh: '它既有纳秒精度的时间，又有 1677 至 2262 年之外的时间',
  },
  cutToMicroseconds: {
    en: 'The times in {column} of {name} are cut to microseconds: the first ones have no finer digits, or lie outside the years 1677 to 2262.',
    zh: '{name} 中 {column} 列的时间被截断到微秒：最前面的时间没有更细的位数，或在 1677 至 2262 年之外。',
  },
  wrongValueCount: {
    en: 'a row group of {rows} rows has {values} values',
    zh: '一个 {rows} 行的行组含有 {values} 个值',
  },
  isVariant: {
    en: 'is a variant, and is shown as the parts in which it is stored',
    zh: '是 variant 类型，按其存储的各个部分显示',
  },
  schemaEndsEarly: { en: 'its schema ends early', zh: '其表结构不完整' },
  schemaTooDeep: { en: 'its schema is more than {limit} levels deep', zh: '其表结构的嵌套超过了 {limit} 层' },
  noType: { en: 'the column {name} has no type', zh: '列 {name} 没有类型' },

  // Arrow
  badUnion: { en: 'a union holds a value of none of its types', zh: '有一个联合值不属于其任何类型' },
  runsTooShort: { en: 'its runs do not cover its rows', zh: '其游程没有覆盖所有行' },
  beyondDictionary: { en: 'an index is beyond its dictionary', zh: '有一个索引超出了字典范围' },
  lacksBuffers: { en: 'a record batch lacks buffers', zh: '有一个记录批次缺少缓冲区' },
  lacksColumns: { en: 'a record batch lacks columns', zh: '有一个记录批次缺少列' },
  unknownCompression: { en: 'its compression is unknown', zh: '其压缩方式未知' },
  bufferOutside: { en: 'a buffer lies outside its record batch', zh: '有一个缓冲区位于其记录批次之外' },
  bufferTooLarge: { en: 'a compressed buffer holds over 2 GB', zh: '有一个压缩缓冲区超过了 2 GB' },
  wrongBufferSize: {
    en: 'a buffer holds {bytes} bytes, and declares {declared}',
    zh: '有一个缓冲区包含 {bytes} 字节，但声明的是 {declared} 字节',
  },
  bufferTooShort: { en: 'a buffer is shorter than its values', zh: '有一个缓冲区比其中的值短' },
  offsetsFall: { en: 'its offsets fall', zh: '其偏移量不是递增的' },
  valuesTooLarge: { en: '{count} of its values hold over 2 GB', zh: '其中 {count} 个值的总大小超过了 2 GB' },
  viewWithoutBuffer: { en: 'a view points to no buffer', zh: '有一个视图没有指向任何缓冲区' },
  endMissing: { en: 'its end is missing', zh: '文件末尾缺失' },
  messageWithoutRows: { en: 'it holds a message that has no rows', zh: '它含有一条没有数据行的消息' },
  footerWithoutBatch: { en: 'its footer points to no record batch', zh: '其文件尾没有指向记录批次' },
  wrongStart: { en: 'it does not begin like one', zh: '文件开头不符合该格式' },
  bytesAfterStream: { en: 'more bytes follow the end of its stream', zh: '数据流结束之后还有多余的字节' },
  featherOne: { en: 'it is Feather version 1; save it again as version 2', zh: '它是 Feather 版本 1，请另存为版本 2' },
  unevenColumns: { en: 'the columns of a record batch differ in length', zh: '同一记录批次中各列的长度不同' },
  listTooLong: { en: 'its metadata declares a list of {count} items', zh: '其元数据声明了一个含 {count} 项的列表' },
  badIntegerWidth: { en: 'it declares an integer of {bits} bits', zh: '它声明了 {bits} 位的整数' },
  unknownTimeUnit: { en: 'it declares an unknown unit of time', zh: '它声明了未知的时间单位' },
  badDecimalWidth: { en: 'it declares a decimal of {bits} bits', zh: '它声明了 {bits} 位的定点数' },
  unknownArrowType: { en: '{column} has the unknown Arrow type {type}', zh: '{column} 的 Arrow 类型 {type} 未知' },
  nestedTooDeep: { en: 'its values are nested more than {limit} deep', zh: '其值的嵌套超过了 {limit} 层' },
  noSchema: { en: 'it does not begin with a schema', zh: '它不是以表结构开头的' },

  // Writing
  unfitForArrow: {
    en: 'Arrow cannot hold the value {value} of {column}: {reason}.',
    zh: 'Arrow 无法容纳 {column} 的值 {value}：{reason}。',
  },
  notCalendarDay: { en: 'it is not a day of the calendar', zh: '它不是有效的日期' },
  decimalDigits: {
    en: 'its decimals have {digits} digits, {scale} of them after the point',
    zh: '其定点数共 {digits} 位，其中小数点后 {scale} 位',
  },
  namesDifferInCase: {
    en: 'Some names differ only in letter case; other Parquet readers will see {names:list}.',
    zh: '有些列名仅大小写不同，其他 Parquet 读取工具会将其显示为 {names:list}。',
  },
  parquetNotWritten: { en: 'Cannot write the Parquet file: {reason}', zh: '无法写入 Parquet 文件：{reason}' },
});
