// Running on a Spark cluster.
import { defineMessages } from '../message';

export const say = defineMessages('spark', {
  badAddress: {
    en: 'A Spark Connect address looks like sc://host:15002, or sc://host:15002/;use_ssl=true.',
    zh: 'Spark Connect 地址形如 sc://host:15002 或 sc://host:15002/;use_ssl=true。',
  },
  notAscii: {
    en: "Spark's token and parameters can hold only printable ASCII characters.",
    zh: 'Spark 的令牌和参数只能包含可打印的 ASCII 字符。',
  },
  untrusted: {
    en: "The certificate of Spark at {server} is not trusted for that name; put its authority's PEM file in GRPC_DEFAULT_SSL_ROOTS_FILE_PATH.",
    zh: 'Spark（{server}）的证书对该名称不受信任，请在环境变量 GRPC_DEFAULT_SSL_ROOTS_FILE_PATH 中指定其颁发机构的 PEM 文件。',
  },
  cannotReach: {
    en: 'Cannot reach Spark at {server}: {reason}. Check the address, and that sbin/start-connect-server.sh has been run.',
    zh: '无法连接 Spark（{server}）：{reason}。请检查地址，并确认已运行 sbin/start-connect-server.sh。',
  },
  unknownName: { en: 'the name is unknown', zh: '找不到该主机' },
  notSparkOverTls: {
    en: 'it does not answer as Spark Connect does over TLS, or the connection broke',
    zh: '使用 TLS 时它的响应不像 Spark Connect，或连接已中断',
  },
  notSparkWithoutTls: {
    en: 'it does not answer as Spark Connect does without TLS, or the connection broke',
    zh: '不使用 TLS 时它的响应不像 Spark Connect，或连接已中断',
  },
  wantsToken: {
    en: 'Spark at {server} wants a token, or another one; on the command line, set TIDESCOPE_SPARK_TOKEN.',
    window: 'Spark at {server} wants a token, or another one.',
    zh: 'Spark（{server}）需要令牌，或不接受当前的令牌。',
    remedy: 'password',
  },
  lacksModule: {
    en: 'Spark at {server} lacks the module {module}; install it with pip on the driver and on every worker, then restart Spark Connect.',
    zh: 'Spark（{server}）缺少模块 {module}，请在 driver 和每个 worker 上用 pip 安装，然后重启 Spark Connect。',
  },
  reconnecting: {
    en: 'The connection to Spark at {server} broke; connecting again.',
    zh: '与 Spark（{server}）的连接已中断，正在重新连接。',
  },
  forgotten: {
    en: 'Spark at {server} no longer has this job: it has restarted, or was out of reach for too long. Run it again.',
    zh: 'Spark（{server}）上已没有此作业：它已重启，或连接中断的时间过长。请重新运行。',
  },
  failed: { en: 'Spark at {server} failed: {reason}', zh: 'Spark（{server}）出错：{reason}' },

  // Queries
  noSql: { en: 'There is no SQL to run; try {example}.', zh: '没有可运行的 SQL，可以试试 {example}。' },
  mayChangeData: { en: 'This statement may change data on Spark.', zh: '此语句可能会修改 Spark 上的数据。' },
  nestedValue: { en: 'A nested value', zh: '某个嵌套值' },
  unshownType: {
    en: '{name} has the type {type}, which cannot be shown; cast it to string.',
    zh: '{name} 的类型是 {type}，无法显示，请将其转换为 string。',
  },
  sqlOptionNeedsServer: {
    en: 'The option sql is a query for {names:choices}; over other sources, use Spark SQL.',
    zh: '选项 sql 是发给 {names:choices} 的查询；对其他数据源请使用 Spark SQL。',
  },
  sqlOptionNeedsQuery: {
    en: 'The option sql takes a query, not a statement that may change data.',
    zh: '选项 sql 只接受查询，不接受可能修改数据的语句。',
  },
  microsecondsOnly: {
    en: "Spark's timestamps end at the microsecond, so {name} loses its last three digits.",
    zh: 'Spark 的时间戳只精确到微秒，因此 {name} 会丢失最后三位数字。',
  },

  // Exports
  tooOldForRepeats: {
    en: "The tidescope command on Spark's nodes is too old for --on-repeat; install this release on every node.",
    window:
      "The tidescope command on Spark's nodes is too old for this way of settling repeated times; install this release on every node.",
    zh: 'Spark 节点上的 tidescope 命令版本太旧，不支持所选的重复时间处理方式，请在每个节点上安装当前版本。',
  },
  onlyQueries: {
    en: 'Only a query can be exported on Spark, not a statement that may change data.',
    zh: '在 Spark 上只能导出查询的结果，不能导出可能修改数据的语句。',
  },
  mayBeSource: {
    en: 'Cannot tell whether {location} is part of the source, so it was left alone. {cause}',
    zh: '无法确定 {location} 是否属于数据源，因此未作改动。{cause}',
  },
  notTsFiles: {
    en: 'This format writes a folder of TsFiles, not {name}.',
    zh: '此格式写出的是存放 TsFile 的文件夹，而不是 {name}。',
    remedy: 'exportSettings',
  },
  workerCannotSee: {
    en: 'A worker of Spark cannot see {folder} as the driver does; use HDFS, or a folder that every node mounts at the same path.',
    zh: 'Spark 的某个 worker 看到的 {folder} 与 driver 不同；请使用 HDFS，或在每个节点上挂载于同一路径的文件夹。',
    remedy: 'exportSettings',
  },
  driverCannotSee: {
    en: "Spark's driver cannot see {part}, which a worker wrote; use HDFS, or a folder that every node mounts at the same path.",
    zh: 'Spark 的 driver 看不到 worker 写出的 {part}；请使用 HDFS，或在每个节点上挂载于同一路径的文件夹。',
    remedy: 'exportSettings',
  },
  notStaging: { en: '{folder} is not the hidden folder of a Spark job.', zh: '{folder} 不是 Spark 作业的隐藏文件夹。' },
});
