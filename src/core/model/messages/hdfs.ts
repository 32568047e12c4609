// HDFS, over its own protocols and over HTTP. Most are clauses that complete "Cannot read LOCATION: ".
import { defineMessages } from '../message';

export const say = defineMessages('hdfs', {
  noLoginName: {
    en: 'This account has no login name; set HADOOP_USER_NAME, or write user@host.',
    window: 'This account has no login name; name a user in the connection.',
    zh: '当前账户没有登录名，请在连接中填写用户。',
    remedy: 'connection',
  },
  noNameService: {
    en: 'Cannot find the name service {host}: the Hadoop settings lack {name}.',
    zh: '找不到名称服务 {host}：Hadoop 配置中缺少 {name}。',
  },
  badSettings: {
    en: 'Cannot read the Hadoop settings in {file}: {reason}.',
    zh: '无法读取 {file} 中的 Hadoop 配置：{reason}。',
  },
  includesItself: { en: 'it includes itself', zh: '它包含了自身' },
  includeMissing: {
    en: 'it includes {href}, which is not a file on this machine, and has no fallback for it',
    zh: '它包含的 {href} 不是本机上的文件，且没有提供 fallback',
  },
  endlessVariables: {
    en: 'Cannot read the Hadoop setting {name}: its variables are too many, or refer to each other.',
    zh: '无法读取 Hadoop 配置项 {name}：其中的变量过多，或相互引用。',
  },
  badCount: {
    en: 'The Hadoop setting {name} is "{value}", which is not a whole number.',
    zh: 'Hadoop 配置项 {name} 的值为“{value}”，不是整数。',
  },
  badUmask: {
    en: 'The Hadoop setting {name} is "{value}", which is not a umask such as 027 or u=rwx,g=rx,o=.',
    zh: 'Hadoop 配置项 {name} 的值为“{value}”，不是 027 或 u=rwx,g=rx,o= 这样的 umask。',
  },
  badXml: { en: '{reason} in line {line}', zh: '第 {line} 行有误（{reason}）' },

  // Reaching a server
  silent: { en: '{server} did not answer within {seconds} s', zh: '{server} 在 {seconds} 秒内没有响应' },
  closed: { en: '{server} closed the connection', zh: '{server} 关闭了连接' },
  unreachable: { en: '{server} is unreachable ({reason})', zh: '无法连接 {server}（{reason}）' },
  noSuchHost: { en: 'no such host is known', zh: '找不到该主机' },
  notHdfs: { en: '{server} does not answer as HDFS does', zh: '{server} 的响应不像 HDFS' },
  wrongScheme: {
    en: 'port {port} speaks {protocol}; use {better} instead',
    zh: '端口 {port} 使用的协议是 {protocol}，请改用 {better}',
  },
  rpc: { en: "Hadoop's RPC", zh: 'Hadoop RPC' },
  plainHttp: { en: 'plain HTTP', zh: 'HTTP' },
  oneOnStandby: { en: 'one is on standby', zh: '其中一个处于备用状态' },
  noneActive: {
    en: 'no NameNode of {host} is active: {reasons:clauses}',
    zh: '{host} 没有活动的 NameNode：{reasons:clauses}',
  },
  perhapsNameService: {
    en: '{cause}; for a name service, set HADOOP_CONF_DIR',
    zh: '{cause}；如果这是名称服务，请设置环境变量 HADOOP_CONF_DIR',
  },

  // What the NameNode says
  encryptionZone: {
    en: 'it is in an encryption zone, which Tidescope does not support',
    zh: '它位于加密区，Tidescope 不支持',
  },
  erasureCoding: {
    en: 'HDFS stores it with erasure coding, which Tidescope supports only over webhdfs://',
    zh: 'HDFS 以纠删码存储它，Tidescope 仅支持通过 webhdfs:// 访问',
  },
  dataNodesFull: {
    en: 'no DataNode can take its data; they are down or full',
    zh: '没有 DataNode 能接收其数据，它们已宕机或空间已满',
  },
  replaced: {
    en: 'it was replaced after it was opened; open it again',
    zh: '它在打开之后已被替换，请重新打开',
    remedy: 'reload',
  },
  safeMode: {
    en: 'the NameNode is in safe mode; try again when it has left it',
    zh: 'NameNode 处于安全模式，请在其退出安全模式后重试',
  },
  badName: { en: 'HDFS does not allow such a name', zh: 'HDFS 不允许这样的名称' },
  quotaUsed: { en: 'the quota of its folder is used up', zh: '其所在文件夹的配额已用完' },
  standby: {
    en: 'the NameNode is on standby; use the active one, or the name service',
    zh: '该 NameNode 处于备用状态，请使用活动的 NameNode 或名称服务',
  },
  badBlock: { en: 'every replica of one of its blocks is bad', zh: '它有一个块的所有副本都已损坏' },
  serverReports: { en: 'the server reports "{text}"', zh: '服务器报告“{text}”' },
  deniedToUser: { en: 'permission is denied to user {user} at {path}', zh: '用户 {user} 没有访问 {path} 的权限' },
  denied: { en: 'permission is denied ({text})', zh: '没有权限（{text}）' },

  // Blocks and DataNodes
  unknownChecksum: {
    en: 'it has an unknown kind of checksum (type {type} over {chunkBytes} bytes)',
    zh: '其校验和类型未知（类型 {type}，每 {chunkBytes} 字节一个）',
  },
  tryHostNames: {
    en: 'if the DataNodes are known here only by name, use --datanode-hostnames',
    window: 'if the DataNodes are known here only by name, tick “Reach DataNodes by host name” in the connection',
    zh: '如果本机只能通过主机名访问 DataNode，请在连接中勾选“通过主机名访问 DataNode”',
    remedy: 'connection',
  },
  noLiveCopy: { en: 'no live DataNode has a copy', zh: '没有存活的 DataNode 持有副本' },
  stillWritten: {
    en: 'it is still being written, and no DataNode tells how far ({reasons})',
    zh: '它仍在写入，且没有 DataNode 能告知已写到何处（{reasons}）',
  },
  someBlocks: { en: 'the NameNode lists only some of its blocks', zh: 'NameNode 只列出了它的部分块' },
  endsAt: { en: 'it ends at byte {size}', zh: '它在第 {size} 字节处结束' },
  badReplicas: {
    en: 'every replica of its block at byte {offset} is bad ({reasons})',
    zh: '其位于第 {offset} 字节的块没有可用的副本（{reasons}）',
  },
  noDataNodeTakes: { en: 'no DataNode takes its data ({reasons})', zh: '没有 DataNode 接收其数据（{reasons}）' },
  noReplacement: {
    en: '{reason}, and no other DataNode can take its place; to go on with fewer replicas, set dfs.client.block.write.replace-datanode-on-failure.best-effort',
    zh: '{reason}，且没有其他 DataNode 可以接替；如需以较少的副本继续写入，请设置 dfs.client.block.write.replace-datanode-on-failure.best-effort',
  },
  lastBlockUnheard: {
    en: 'the NameNode has not heard of its last block from any DataNode',
    zh: '没有任何 DataNode 向 NameNode 报告它的最后一个块',
  },
  encryptedTransfer: {
    en: 'the cluster encrypts the transfer of blocks, which Tidescope does not support',
    zh: '集群对块的传输进行了加密，Tidescope 不支持',
  },
  nodeFailed: { en: '{server} failed', zh: '{server} 出错' },
  nodeRefused: { en: '{server} refused ({reason})', zh: '{server} 拒绝了请求（{reason}）' },
  status: { en: 'status {status}', zh: '状态码 {status}' },
  copyLost: { en: '{server} has lost its copy', zh: '{server} 上的副本已丢失' },
  copyDamaged: { en: 'the copy on {server} fails its checksum', zh: '{server} 上的副本未通过校验' },
  copyShort: { en: 'the copy on {server} is too short', zh: '{server} 上的副本不完整' },
  failedInBlock: {
    en: 'the DataNode {ip}:{port} failed while it took a block',
    zh: 'DataNode {ip}:{port} 在接收块时出错',
  },

  // SASL
  loginNotOffered: { en: 'the server offers no login by {mechanism}', zh: '服务器不提供 {mechanism} 登录方式' },
  badChallenge: { en: 'the server does not follow the steps of a SASL login', zh: '服务器没有遵循 SASL 登录的步骤' },
  unprovenServer: { en: 'the server could not prove that it knows the token', zh: '服务器无法证明它持有该令牌' },

  // WebHDFS
  notWebHdfs: {
    en: '{host} does not answer as WebHDFS does: it sent {what}',
    zh: '{host} 的响应不像 WebHDFS：它返回了{what}',
  },
  wantsLogin: {
    en: '{host} asks for a login, and Tidescope gives a password only to the gateway in the address, by HTTP Basic',
    zh: '{host} 要求登录，而 Tidescope 只会通过 HTTP Basic 向地址中的网关提供密码',
  },
  wantsPassword: {
    en: '{server} asks for the password of {user}; set TIDESCOPE_WEBHDFS_PASSWORD',
    window: '{server} asks for the password of {user}',
    zh: '{server} 要求提供用户 {user} 的密码',
    remedy: 'password',
  },
  wrongPassword: {
    en: '{server} refused the login of {user}; check the user name and password',
    zh: '{server} 拒绝了用户 {user} 的登录，请检查用户名和密码',
    remedy: 'password',
  },
  deniedBy: { en: 'permission is denied by {host}', zh: '{host} 拒绝了访问' },
  gatewayFailed: {
    en: 'the gateway {host} cannot reach the cluster (status {status})',
    zh: '网关 {host} 无法连接集群（状态码 {status}）',
  },
  aRedirect: { en: 'a redirect to {origin}', zh: '指向 {origin} 的重定向' },
  answerWithout: { en: 'an answer without "{key}"', zh: '不含“{key}”的响应' },
  noRedirect: { en: 'no redirect for the data', zh: '未将数据重定向的响应' },
  offeredReplicasBad: {
    en: 'every replica that the NameNode offers is bad ({reasons})',
    zh: 'NameNode 提供的副本都不可用（{reasons}）',
  },
  redirectsAgain: { en: '{host} redirects once more', zh: '{host} 再次重定向' },
  brokeOff: {
    en: '{host} broke off, as it does when no copy passes its checksum',
    zh: '{host} 中断了传输，这通常表示所有副本都未通过校验',
  },
  sentTooMuch: { en: '{host} sent more bytes than were asked for', zh: '{host} 返回的字节多于所请求的' },
  uploadBrokeOff: {
    en: '{host} broke off the upload; it may be down, or the quota or its disks used up',
    zh: '{host} 中断了上传，它可能已宕机，或配额、磁盘空间已用完',
  },
  partlyStored: { en: 'only {stored} of its {size} bytes were stored', zh: '{size} 字节中只存入了 {stored} 字节' },
  untrusted: {
    en: 'the certificate of {host} is not trusted ({reason}); name its authority with --ca-file',
    window: 'the certificate of {host} is not trusted ({reason}); name its authority in the connection',
    zh: '{host} 的证书不受信任（{reason}），请在连接中指定其证书颁发机构',
    remedy: 'connection',
  },
  notTls: {
    en: "{host} does not speak TLS; use webhdfs://{host} for plain HTTP, or hdfs://{host} for Hadoop's RPC",
    zh: '{host} 不支持 TLS；普通 HTTP 请使用 webhdfs://{host}，Hadoop RPC 请使用 hdfs://{host}',
  },
  notHttp: {
    en: '{host} does not speak plain HTTP; if it speaks TLS, use swebhdfs://{host}',
    zh: '{host} 不支持普通 HTTP；如果它使用 TLS，请改用 swebhdfs://{host}',
  },
  answerTooLong: { en: 'the answer is over {limit} MiB', zh: '响应超过了 {limit} MiB' },
  protocolChanged: {
    en: 'the server sent us from {from}// to {to}//{host}, and we do not follow',
    zh: '服务器要求从 {from}// 重定向到 {to}//{host}，Tidescope 不会跟随',
  },
  renameRefused: { en: 'the server refused to rename it', zh: '服务器拒绝重命名它' },
});
