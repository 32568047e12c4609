// Why some bytes of a TsFile cannot be read. Most are clauses, which a message of `tsfile.ts` takes in.
import { defineMessages } from '../message';

export const say = defineMessages('tsfile-damage', {
  damagedAt: {
    en: '{structure} at byte {offset} is damaged ({reason})',
    zh: '位于第 {offset} 字节的{structure}已损坏（{reason}）',
  },
  unreadableAt: {
    en: '{structure} at byte {offset} cannot be read ({reason})',
    zh: '位于第 {offset} 字节的{structure}无法读取（{reason}）',
  },
  capitalised: { en: '{clause:capital}', zh: '{clause:capital}' },

  // Structures
  chunk: { en: 'the chunk', zh: '数据块' },
  page: { en: 'the page', zh: '数据页' },
  chunkOf: { en: 'the chunk of {series}', zh: '数据块（{series}）' },
  pageOf: { en: 'the page of {series}', zh: '数据页（{series}）' },
  chunkOfTimes: { en: 'the chunk of times', zh: '时间数据块' },
  chunkGroup: { en: 'the chunk group', zh: '数据块组' },
  record: { en: 'the record', zh: '删除记录' },
  timeChunk: { en: 'its time chunk', zh: '时间数据块' },
  indexNode: { en: 'the index node', zh: '索引节点' },
  seriesMetadata: { en: "the series' metadata", zh: '序列元数据' },
  deviceMetadata: { en: "the device's metadata", zh: '设备元数据' },
  footerSize: { en: "the footer's size", zh: '文件尾长度' },
  footer: { en: 'the footer', zh: '文件尾' },

  // Limits
  pastLimit: {
    en: 'it declares {amount} {unit}; the limit is {limit}',
    zh: '它声明了 {amount} {unit}，上限为 {limit}',
  },
  bytes: { en: 'bytes', zh: '字节' },
  levels: { en: 'levels', zh: '层' },
  rows: { en: 'rows', zh: '行' },
  points: { en: 'points', zh: '个数据点' },
  nameBytes: { en: 'bytes for a name', zh: '字节的名称' },
  nestedConditions: { en: 'nested conditions', zh: '层嵌套条件' },
  dictionaryBytes: { en: 'bytes of dictionary', zh: '字节的字典' },

  // What Tidescope does not read
  unsupported: { en: 'it uses {what}, which Tidescope does not read', zh: 'Tidescope 不支持它使用的{what}' },
  unknownDeletion: { en: 'the unknown kind of deletion {kind}', zh: '未知删除类型 {kind}' },
  unknownCondition: { en: 'it has the unknown kind of condition {kind}', zh: '它含有未知的条件类型 {kind}' },
  compressor: { en: 'the compressor {name}', zh: '压缩方式 {name}' },
  unknownCompressor: { en: 'the unknown compressor {code}', zh: '未知压缩方式 {code}' },
  unknownEncoding: { en: 'the unknown encoding {code}', zh: '未知编码 {code}' },
  encodingForType: { en: 'the encoding {encoding} for {type}', zh: '编码 {encoding}（用于 {type}）' },
  unknownType: { en: 'the unknown data type {code}', zh: '未知数据类型 {code}' },

  // Lengths and offsets
  pointsOutside: {
    en: 'it points at bytes {from} to {to}, outside {start} to {end}',
    zh: '它指向第 {from} 至 {to} 字节，超出了 {start} 至 {end} 的范围',
  },
  negativeLength: { en: 'it declares a length of {length}', zh: '它声明的长度为 {length}' },
  needsMoreBytes: { en: 'it needs {length} bytes where {left} remain', zh: '它需要 {length} 字节，但只剩 {left} 字节' },
  endlessNumber: { en: 'a number in it has no end', zh: '其中有一个数没有结尾' },
  negativeCount: { en: 'it declares {declared} entries', zh: '它声明了 {declared} 个条目' },
  tooManyEntries: {
    en: 'it declares {declared} entries where {remaining} bytes remain',
    zh: '它声明了 {declared} 个条目，但只剩 {remaining} 字节',
  },
  declaresMoreBytes: {
    en: 'it declares {size} bytes where {left} remain',
    zh: '它声明了 {size} 字节，但只剩 {left} 字节',
  },
  startsOutside: {
    en: 'it points at byte {at}, outside {start} to {end}',
    zh: '它指向第 {at} 字节，超出了 {start} 至 {end} 的范围',
  },

  // The footer and the index
  unknownCategory: {
    en: 'the column {name} has the unknown category {category}',
    zh: '列 {name} 的类别 {category} 未知',
  },
  unknownNode: { en: 'a node in it has the unknown kind {kind}', zh: '其中一个节点的类型 {kind} 未知' },
  wrongOffsetSize: {
    en: 'it gives {size} bytes to the offset of its only chunk',
    zh: '它用 {size} 字节记录唯一数据块的偏移量',
  },
  impossibleRange: {
    en: 'it declares {count} points from time {from:time} to {to:time}',
    zh: '它声明从 {from:time} 到 {to:time} 有 {count} 个数据点',
  },
  indexLoop: { en: 'the index reaches it more than once', zh: '索引不止一次指向它' },
  overlapsDevice: { en: "it overlaps another device's", zh: '它与另一个设备的元数据重叠' },
  disagreesWithIndex: {
    en: "its pages disagree with the index's statistics, or are out of order",
    zh: '其数据页与索引中的统计信息不符，或顺序有误',
  },

  // Chunks and pages
  notChunkMarker: {
    en: "it starts with the byte {marker}, which is not a chunk's marker",
    zh: '它以字节 {marker} 开头，而这不是数据块的标记',
  },
  breaksOff: {
    en: 'it breaks off in the chunk group at byte {offset}',
    zh: '文件在第 {offset} 字节处的数据块组中中断',
  },
  endsInChunk: { en: 'the file ends inside a chunk', zh: '文件在数据块中间结束' },
  notMarker: { en: 'the byte {marker} is not a marker', zh: '字节 {marker} 不是有效的标记' },
  wrongChunkCount: {
    en: 'its footer counts {count} chunks of {found}',
    zh: '其尾部记录了 {count} 个数据块，实际有 {found} 个',
  },
  groupCut: { en: 'the group is cut', zh: '数据块组被截断' },
  noDevice: { en: 'its chunks belong to no device', zh: '其数据块不属于任何设备' },
  contradictoryStatistics: { en: "a page's statistics contradict themselves", zh: '某个数据页的统计信息自相矛盾' },
  rowsUnlikeTimes: { en: 'its rows do not match the time column', zh: '其行数与时间列不符' },
  outsideData: { en: "it lies outside the file's data", zh: '它位于文件的数据区之外' },
  otherSeries: { en: 'its header and the index disagree about its series', zh: '其头部与索引记录的序列不一致' },
  chunkEndsEarly: {
    en: 'its chunk ends after {points} of {count} points',
    zh: '其数据块应有 {count} 个数据点，但在 {points} 个之后就结束了',
  },
  statisticsUnlikeChunk: { en: "its statistics do not fit its chunk's", zh: '其统计信息与所在数据块的不符' },
  noTimeChunk: { en: 'no chunk of the time column covers it', zh: '时间列中没有覆盖它的数据块' },
  timesGoBack: { en: 'its times go back before those of an earlier page', zh: '其时间早于之前数据页的时间' },
  wrongMarkCount: {
    en: 'it marks {marked} values where its statistics count {counted}',
    zh: '它标记了 {marked} 个值，但统计信息记录的是 {counted} 个',
  },
  timesUnlikeStatistics: {
    en: 'no reading of its times agrees with its statistics',
    zh: '其时间无论怎样解读都与统计信息不符',
  },
  unreadableTimes: { en: 'its times cannot be read', zh: '其时间无法读取' },
  tooManyValues: { en: 'it holds more than its {count} values', zh: '它包含的值多于应有的 {count} 个' },
  valuesUnlikeStatistics: { en: 'its values disagree with its statistics', zh: '其数值与统计信息不符' },
  tooFewValues: { en: 'it holds fewer than its {count} values', zh: '它包含的值少于应有的 {count} 个' },
  ambiguousRlbe: {
    en: 'its RLBE floats have two readings, and no statistics are left to choose by',
    zh: '其 RLBE 浮点数有两种解读，且没有统计信息可供判断',
  },

  // Compression
  wrongRawSize: {
    en: 'it expands to {size} bytes where its header says {rawBytes}',
    zh: '它解压后为 {size} 字节，但头部记录的是 {rawBytes} 字节',
  },
  cannotExpand: {
    en: 'its {length} bytes cannot expand to {rawBytes}',
    zh: '其 {length} 字节不可能解压为 {rawBytes} 字节',
  },
  notLz4: { en: 'it is not valid LZ4 of {rawBytes} bytes', zh: '它不是可解压为 {rawBytes} 字节的有效 LZ4 数据' },
  notLzo: { en: 'it is not valid LZO of {rawBytes} bytes', zh: '它不是可解压为 {rawBytes} 字节的有效 LZO 数据' },
  notCompressed: { en: 'it is not valid {name}: {reason}', zh: '它不是有效的 {name} 数据：{reason}' },
  notZstd: { en: 'it is not a ZSTD frame', zh: '它不是 ZSTD 帧' },
  bytesAfterLzma: { en: 'it goes on after its LZMA2 stream', zh: '其 LZMA2 数据流之后还有多余的字节' },
  notPlainLzma: { en: 'its filter is not plain LZMA2', zh: '其过滤器不是普通的 LZMA2' },

  // Encodings
  blockTooLong: {
    en: 'a block in it declares {count} values where {room} are left',
    zh: '其中一个块声明了 {count} 个值，但只剩 {room} 个',
  },
  wrongWidth: { en: 'it declares values of {width} bits', zh: '它声明的值宽度为 {width} 位' },
  endsInValue: { en: 'it ends inside a value', zh: '它在一个值的中间结束' },
  valueTooWide: { en: 'a value in it has more bits than its type', zh: '其中一个值的位数超出了其类型' },
  refersBeforeFirst: { en: 'it refers to a value before its first', zh: '它引用了第一个值之前的值' },
  beyondDictionary: {
    en: 'it refers to entry {entry} of a dictionary of {length}',
    zh: '它引用了字典的第 {entry} 项，但字典只有 {length} 项',
  },
  runTooLong: { en: 'a run in it is longer than its block', zh: '其中一个游程比所在的块还长' },

  // Whole files
  emptyFile: { en: 'the file is empty', zh: '文件为空' },
  notTsFile: { en: 'it is not a TsFile (it does not start with "{magic}")', zh: '它不是 TsFile（开头不是“{magic}”）' },
  oldFormat: {
    en: 'it has the format of IoTDB {release}, and Tidescope reads 0.9 and later',
    zh: '它是 IoTDB {release} 的格式，而 Tidescope 只支持 0.9 及更高版本',
  },
  cutInHeader: { en: 'it is cut off inside its header', zh: '它在文件头中间被截断' },
  unknownVersion: {
    en: 'it has the unknown format version {version}, and Tidescope reads 1 to 4',
    zh: '其格式版本 {version} 未知，Tidescope 支持版本 1 至 4',
  },
  unsealed: {
    en: 'it is unsealed (cut off, or never closed by its writer)',
    zh: '它未封口（被截断，或写入方没有关闭它）',
  },
  recovered: { en: '{location}: {problem}; {outcome}.', zh: '{location}：{problem}；{outcome}。' },
  skippedChunk: { en: '{location}: {cause}, and was skipped.', zh: '{location}：{cause}，已跳过。' },
  noData: { en: 'it holds no complete chunk group, and so no data', zh: '其中没有完整的数据块组，因此没有数据' },
  noDataAs: {
    en: 'it holds no complete chunk group, and so no data, as {stop}',
    zh: '由于{stop}，其中没有完整的数据块组，因此没有数据',
  },
  restLost: {
    en: 'its complete chunk groups were read up to byte {dataEnd}, and the remaining {lostBytes} bytes are lost, as {stop}',
    zh: '已读取第 {dataEnd} 字节之前的完整数据块组，其余 {lostBytes} 字节因{stop}而丢失',
  },
  readToEnd: {
    en: 'its chunk groups were read to their end at byte {dataEnd}',
    zh: '已读完全部数据块组（至第 {dataEnd} 字节）',
  },
  readToUnconfirmedEnd: {
    en: 'its chunk groups were read to their end at byte {dataEnd}, though the last may lack series that were still to be written',
    zh: '已读完全部数据块组（至第 {dataEnd} 字节），但最后一组可能缺少尚未写入的序列',
  },
  othersCannotOpen: {
    en: '{location}: other readers cannot open it, as {problem}.',
    zh: '{location}：由于{problem}，其他读取工具无法打开它。',
  },

  // What a scan lost or mended
  timeColumnOf: { en: 'the time column of {device}', zh: '{device} 的时间列' },
  seriesSkipped: {
    en: '{location}: {series} was skipped, as {reason}.',
    zh: '{location}：已跳过 {series}，因为 {reason}。',
  },
  pointsSkipped: {
    en: '{location}: {damage}; its points from time {from:time} to {to:time} were skipped.',
    window: '{location}: {damage}; its points from {from:time} to {to:time} were skipped.',
    zh: '{location}：{damage}；已跳过其中从 {from:time} 到 {to:time} 的数据点。',
  },
  lostPrecision: {
    en: "{location}: {series} lost precision in its writer's {encoding} encoding, so some values differ from those it was given.",
    zh: '{location}：{series} 在写入时因 {encoding} 编码损失了精度，部分数值与原始值不同。',
  },
  guessedSprintz: {
    en: "{location}: {series} has SPRINTZ values with no statistics left to check them by. They are read as Apache's Java library writes them, and are wrong if its C++ library wrote them.",
    zh: '{location}：{series} 的 SPRINTZ 数值已没有可供核对的统计信息。现按 Apache Java 库的写法读取；若由其 C++ 库写入，则这些数值是错误的。',
  },
  outOfOrder: {
    en: '{location}: {series} was written with times out of order; they were sorted, and of a repeated time the last value kept.',
    zh: '{location}：{series} 写入时的时间是乱序的；现已排序，重复的时间只保留最后一个值。',
  },
  notDeletion: { en: 'line {line} is not a deletion', zh: '第 {line} 行不是删除记录' },
  fileNotOpen: { en: '{location} is not one of the files that are open.', zh: '{location} 不在已打开的文件之中。' },
});
