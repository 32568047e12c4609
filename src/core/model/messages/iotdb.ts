// IoTDB as a source and as a target.
import { defineMessages } from '../message';

export const say = defineMessages('iotdb', {
  server: { en: 'IoTDB at {address}', zh: 'IoTDB（{address}）' },

  // Connecting
  unreadableReply: { en: '{server} sent a reply that cannot be read.', zh: '{server} 返回的响应无法解析。' },
  connectionLost: { en: 'The connection to {server} was lost.', zh: '与 {server} 的连接已断开。' },
  noSuchHost: { en: 'there is no such host', zh: '找不到该主机' },
  hungUpOnTls: { en: 'it hung up; check whether it uses TLS', zh: '对方断开了连接，请检查它是否使用 TLS' },
  threw: { en: '{server} failed: {reason}.', zh: '{server} 出错：{reason}。' },
  hungUp: { en: 'it hung up', zh: '对方断开了连接' },
  checkProtocol: {
    en: 'check the port, and whether it uses TLS or the compact protocol',
    zh: '请检查端口，以及它是否使用 TLS 或 Compact 协议',
  },
  unknownTraits: {
    en: '{server} reports the version "{version}" and time unit "{unit}", which are not supported.',
    zh: '{server} 报告的版本为“{version}”、时间单位为“{unit}”，不受支持。',
  },
  unsupportedVersion: {
    en: '{server} is a version that is not supported; 0.10 to 2.x are.',
    zh: '{server} 的版本不受支持，支持的版本为 0.10 至 2.x。',
  },
  noTables: {
    en: '{server} is version {version}, and tables need 2.0; leave the database out of the address.',
    zh: '{server} 的版本是 {version}，而表模型需要 2.0；请去掉地址中的数据库。',
    remedy: 'connection',
  },
  pathIsDatabase: {
    en: 'The path of an IoTDB address is a table-model database; leave it out for the tree, and choose with --series.',
    window:
      'The path of an IoTDB address is a table-model database; leave it out for the tree, and tick series on the left.',
    zh: 'IoTDB 地址中的路径表示表模型的数据库；使用树模型时请将其留空，再在左侧勾选序列。',
    remedy: 'connection',
  },

  timedOut: {
    en: '{server} did not answer within the {ms} ms of network_timeout.',
    zh: '{server} 未在 network_timeout 规定的 {ms} 毫秒内响应。',
  },

  // The parameters of an address
  unknownParameter: {
    en: 'The parameter {name} of the address is not supported; these are: {known:list}.',
    zh: '不支持地址中的参数 {name}；支持的参数有：{known:list}。',
    remedy: 'connection',
  },
  noTrustStore: {
    en: 'The parameter {name} is not supported; export the certificate as a PEM file, and name that with --ca-file.',
    window:
      'The parameter {name} is not supported; export the certificate as a PEM file, and name that in the connection.',
    zh: '不支持参数 {name}；请将证书导出为 PEM 文件，并在连接设置中指定。',
    remedy: 'connection',
  },
  parameterTakes: {
    en: 'The parameter {name} of the address takes {takes:choices}.',
    zh: '地址中参数 {name} 的值应为 {takes:choices}。',
    remedy: 'connection',
  },
  milliseconds: { en: 'a number of milliseconds', zh: '毫秒数' },
  aValue: { en: 'a value', zh: '非空文本' },
  parameterConflicts: {
    en: 'The parameter {name} contradicts another part of the address.',
    zh: '参数 {name} 与地址的其他部分矛盾。',
    remedy: 'connection',
  },

  // A status that the server returned
  status: { en: '{server} {what}: {reason} (status {status}).', zh: '{server} {what}：{reason}（状态码 {status}）。' },
  rejectedSql: { en: 'rejected the SQL', zh: '拒绝了该 SQL' },
  endedSession: { en: 'has ended the session', zh: '已结束会话', remedy: 'password' },
  deniedPermission: { en: 'denied permission', zh: '拒绝了访问' },
  stoppedQuery: { en: 'stopped the query before its end', zh: '提前终止了查询' },
  shortOfMemory: { en: 'is short of memory', zh: '内存不足' },
  failed: { en: 'failed', zh: '出错' },
  noReason: { en: 'no reason given', zh: '未给出原因' },

  // Reading
  rangeTooLong: {
    en: '{server} cannot plan a query over more than {years} years; set a shorter time range.',
    zh: '{server} 无法规划跨度超过 {years} 年的查询，请缩短时间范围。',
  },
  seriesLeftOut: {
    en: 'Series of the type {type} are left out: it is not read.',
    zh: '不支持读取 {type} 类型，已略过这类序列。',
  },
  noDatabase: {
    en: '{server} has no table-model database {database}.',
    zh: '{server} 没有表模型数据库 {database}。',
    remedy: 'connection',
  },
  readsNothing: {
    en: 'The user {user} may read no series of the tree on {server}.',
    zh: '用户 {user} 无权读取 {server} 上树模型的任何序列。',
    remedy: 'connection',
  },
  readsOnly: {
    en: 'The user {user} may read only {names}; whatever else the tree holds is left out.',
    zh: '用户 {user} 只能读取 {names}，树模型中的其余内容均已略过。',
  },
  seriesDenied: {
    en: 'The user {user} may not read {n:count} selected series, which {n|is|are} left out: {names}.',
    zh: '用户 {user} 无权读取所选的 {n:count} 条序列，已略过：{names}。',
  },
  tableDenied: {
    en: 'The user {user} may not read the table {name}, which is left out.',
    zh: '用户 {user} 无权读取表 {name}，已略过。',
  },
  noTimeForRange: {
    en: 'The table {name} has no time column, so a time range cannot be applied to it.',
    zh: '表 {name} 没有时间列，无法对其应用时间范围。',
    remedy: 'clearRange',
  },
  noTimeForSeries: {
    en: 'The table {name} has no time column, so it cannot become series; export it to a flat file such as CSV.',
    zh: '表 {name} 没有时间列，无法转为序列；请导出为 CSV 等平面文件。',
    remedy: 'exportSettings',
  },
  blockCut: { en: 'IoTDB sent a block of rows that is cut short.', zh: 'IoTDB 返回的一批数据行不完整。' },
  unreadEncoding: {
    en: 'IoTDB sent a column in encoding {encoding}, which is not read.',
    zh: 'IoTDB 返回的一列使用了编码 {encoding}，不支持读取。',
  },
  illegalName: {
    en: 'IoTDB {version} cannot have the name {name} in a path.',
    zh: 'IoTDB {version} 的路径中不能出现名称 {name}。',
  },
  unreadType: {
    en: 'The column {column} has the type {type}, which is not read.',
    zh: '列 {column} 的类型是 {type}，不支持读取。',
  },
  columnNotPlaced: { en: 'IoTDB does not say where the column {name} is.', zh: 'IoTDB 没有说明列 {name} 的位置。' },
  queryDropped: {
    en: '{server} dropped the query before its end; run it again.',
    zh: '{server} 在查询结束前将其丢弃，请重新运行。',
  },
  disableAlign: {
    en: 'DISABLE ALIGN gives no table; leave it out, or use ALIGN BY DEVICE.',
    zh: 'DISABLE ALIGN 的结果不是一张表，请去掉它，或改用 ALIGN BY DEVICE。',
  },
  wrongValues: {
    en: '{server} sent values for {name} that are not of its type, {type}.',
    zh: '{server} 为 {name} 返回的值不符合其类型 {type}。',
  },

  // Statements
  devicesChanged: {
    en: 'The devices changed during the query; run it again, or without partitions.',
    zh: '查询期间设备发生了变化，请重新运行，或不分区运行。',
  },
  columnsChanged: {
    en: 'The columns changed during the query; run it again, or without partitions.',
    zh: '查询期间列发生了变化，请重新运行，或不分区运行。',
  },
  runsWhole: {
    en: 'A query with {obstacle} cannot be split by time, so it runs whole.',
    zh: '此查询无法按时间拆分（{obstacle}），因此整体运行。',
  },
  runsWholeInBounds: {
    en: 'A query with {obstacle} cannot be split by time, so it runs whole within the bounds.',
    zh: '此查询无法按时间拆分（{obstacle}），因此在时间范围内整体运行。',
  },
  cannotBoundStatement: {
    en: 'Time bounds cannot be added to this statement; write them in its WHERE.',
    zh: '无法为此语句添加时间范围，请写在它的 WHERE 中。',
    remedy: 'clearRange',
  },
  useHoldsOnce: {
    en: 'USE holds only for the statements that follow it in the same run; or put the database in the address.',
    zh: 'USE 只对同一次运行中的后续语句有效；也可以把数据库写在地址中。',
    remedy: 'connection',
  },
  keyword: { en: '{keyword}', zh: '含有 {keyword}' },
  aFunction: { en: 'an aggregate or another function', zh: '含有聚合或其他函数' },
  noOrderByTime: { en: 'no ORDER BY time', zh: '没有 ORDER BY time' },
  thisOrderBy: { en: 'this ORDER BY', zh: '含有这种 ORDER BY' },
  joinOrSubquery: { en: 'a join or a subquery', zh: '含有连接或子查询' },
  cannotBoundJoin: {
    en: 'Time bounds cannot be added to a join or a subquery; write them in its WHERE.',
    zh: '无法为连接或子查询添加时间范围，请写在它的 WHERE 中。',
    remedy: 'clearRange',
  },
  severalStatements: { en: 'several statements', zh: '含有多条语句' },
  unknownVerb: {
    en: 'Syntax error: {server} has no statement that starts with {word}.',
    zh: '语法错误：{server} 没有以 {word} 开头的语句。',
  },
  statementFailed: {
    en: 'Statement {n} of {total}, on line {line}, failed. {cause}',
    zh: '第 {n} 条语句（共 {total} 条，位于第 {line} 行）失败。{cause}',
  },
  noStatementRan: { en: 'No statement has run.', zh: '没有运行任何语句。' },
  earlierStatementsRan: {
    en: '{n|Statement|Statements 1 to} {n} ran, and nothing has been undone.',
    zh: '前 {n} 条语句已运行，且未撤销。',
  },
  laterStatementsNotRun: { en: 'The later ones did not run.', zh: '之后的语句均未运行。' },
  ranStatements: {
    en: 'Ran {n} statements; the result is that of the last.',
    zh: '已运行 {n} 条语句，显示的是最后一条的结果。',
  },
  noSql: { en: 'There is no SQL to run.', zh: '没有可运行的 SQL。' },

  // Writing
  illegalTable: {
    en: 'IoTDB takes no rows for a table named {name}; choose a name of letters, digits and underscores with --table.',
    window: 'IoTDB takes no rows for a table named {name}; give a table name of letters, digits and underscores.',
    zh: 'IoTDB 不接受写入名为 {name} 的表，请在“表名”中填写只含字母、数字和下划线的名称。',
    remedy: 'exportSettings',
  },
  columnTwice: {
    en: 'IoTDB ignores case, so {table} would have two columns {column}; rename one.',
    zh: 'IoTDB 不区分大小写，因此 {table} 会有两个 {column} 列，请重命名其中一个。',
  },
  rowTooLarge: {
    en: 'The row of {device} at {time:time} is larger than the {limit} bytes that {server} takes at once.',
    zh: '{device} 在 {time:time} 的数据行超过了 {server} 单次可接收的 {limit} 字节。',
  },
  written: {
    en: 'Written: {points} {points|point|points} of {series} series.',
    zh: '已写入：{series} 条序列的 {points} 个数据点。',
  },
  notWritten: {
    en: 'Not written: {points} {points|point|points} ({stretches:list}{more:optional}).',
    zh: '未写入：{points} 个数据点（{stretches:list}{more:optional}）。',
  },
  inDoubt: {
    en: 'Sent but not confirmed, so perhaps written: {points} {points|point|points} ({stretches:list}{more:optional}).',
    zh: '已发送但未得到确认，可能已写入：{points} 个数据点（{stretches:list}{more:optional}）。',
  },
  skippedExpired: {
    en: 'Skipped {points:count} {points|point that is|points that are} older than the TTL ({stretches:list}{more:optional}).',
    zh: '已跳过 {points:count} 个超出 TTL 的数据点（{stretches:list}{more:optional}）。',
  },
  backingOff: {
    en: '{server} is short of memory (status {status}); waiting and trying again, for up to {seconds} s at a time.',
    zh: '{server} 内存不足（状态码 {status}），正在等待并重试，每次最多等待 {seconds} 秒。',
  },
  stillBusy: {
    en: 'It stayed so for {seconds} s; use fewer partitions or series, or give the server more memory.',
    zh: '等待 {seconds} 秒后仍未恢复，请减少分区数或序列数，或为服务器增加内存。',
  },
  stretch: { en: '{device} from {from:time} to {to:time}', zh: '{device} 从 {from:time} 到 {to:time}' },
  andMore: { en: ' and {count} more', zh: '，另有 {count} 段' },
  laterRowsNotSent: { en: 'Any later rows were not sent.', zh: '之后的数据行均未发送。' },

  theTime: { en: 'The time', zh: '时间列' },
  olderType: {
    en: 'IoTDB {version} has no {type} type, so such series become {older}.',
    zh: 'IoTDB {version} 没有 {type} 类型，因此这类序列转为 {older}。',
  },
  notAligned: {
    en: 'IoTDB {version} has no aligned devices, so the series are written unaligned.',
    zh: 'IoTDB {version} 不支持对齐设备，因此序列以非对齐方式写入。',
  },
  databaseMeansTable: {
    en: 'An address with a database means the table model; leave it out to write --model {model}.',
    window: 'An address with a database means the table model; leave it out to write the tree model.',
    zh: '带数据库的地址表示表模型；要以树模型写入，请去掉地址中的数据库。',
    remedy: 'exportSettings',
  },
  tableNeedsDatabase: {
    en: 'A table needs a database in the address, as in iotdb://root@host:6667/plant.',
    zh: '写入表需要在地址中指定数据库，例如 iotdb://root@host:6667/plant。',
    remedy: 'exportSettings',
  },

  // An open server
  seriesGone: {
    en: '{series} has been deleted or changed, or may not be read; reload.',
    zh: '{series} 已被删除、更改或无权读取，请重新加载。',
    remedy: 'reload',
  },
  mayChangeData: { en: 'This statement may change data on {server}.', zh: '此语句可能会修改 {server} 上的数据。' },
  serverUnit: {
    en: '{server} keeps times in {unit}, so that unit is used.',
    zh: '{server} 以 {unit} 保存时间，因此使用该单位。',
  },
});
