// Kerberos, and the protection of what follows a login. These are clauses that complete "Cannot read LOCATION: ".
import { defineMessages } from '../message';

export const say = defineMessages('kerberos', {
  noLibrary: {
    en: "the cluster requires Kerberos, and its library {library} cannot be loaded ({reason}); install MIT's Kerberos (on Debian, libgssapi-krb5-2)",
    zh: '集群要求 Kerberos 认证，但无法加载其程序库 {library}（{reason}）；请安装 MIT Kerberos（Debian 上为 libgssapi-krb5-2）',
  },
  noTicket: {
    en: 'the cluster requires Kerberos, and your ticket is missing or has expired; run kinit, or name a keytab with --keytab',
    window:
      'the cluster requires Kerberos, and your ticket is missing or has expired; run kinit, or name a keytab in the connection',
    zh: '集群要求 Kerberos 认证，但您的票据不存在或已过期；请运行 kinit，或在连接中指定 keytab',
    remedy: 'connection',
  },
  keytabFailed: {
    en: 'Kerberos gives no ticket for {service} with the keytab {keytab} ({reason})',
    zh: '使用 keytab {keytab} 无法从 Kerberos 获得 {service} 的票据（{reason}）',
    remedy: 'connection',
  },
  notKeytab: {
    en: '{keytab} is not a Kerberos keytab',
    zh: '{keytab} 不是 Kerberos keytab 文件',
    remedy: 'connection',
  },
  keytabUnsupported: {
    en: "this system's Kerberos library cannot be given a keytab; run kinit -k -t with it instead",
    zh: '本系统的 Kerberos 程序库不支持指定 keytab，请改用 kinit -k -t 获取票据',
  },
  loginFailed: {
    en: 'the Kerberos login to {service} failed ({reason})',
    zh: '通过 Kerberos 登录 {service} 失败（{reason}）',
  },
  silentKdc: {
    en: 'the Kerberos server (KDC) gave no ticket within {seconds} s',
    zh: 'Kerberos 服务器（KDC）在 {seconds} 秒内没有发放票据',
  },
  ticketRefused: { en: '{server} refused the Kerberos ticket', zh: '{server} 拒绝了 Kerberos 票据' },
  wrongPrincipal: {
    en: 'the NameNode calls itself {advertised}, which does not match "{value}" in the Hadoop setting {name}',
    zh: 'NameNode 自称 {advertised}，与 Hadoop 配置项 {name} 的值“{value}”不符',
  },
  foreignPrincipal: {
    en: 'the NameNode at {host} calls itself {advertised}; use that host name, or set {name} in the Hadoop settings',
    zh: '位于 {host} 的 NameNode 自称 {advertised}；请使用该主机名，或在 Hadoop 配置中设置 {name}',
  },
  notSecured: {
    en: 'the Hadoop settings ask for Kerberos, and the NameNode does not offer it; to go on without it, set {name} to true',
    zh: 'Hadoop 配置要求 Kerberos 认证，但 NameNode 不提供；如需不经认证继续，请将 {name} 设为 true',
  },
  badProtection: {
    en: 'the Hadoop setting {name} is "{value}", which is not a list of authentication, integrity and privacy',
    zh: 'Hadoop 配置项 {name} 的值为“{value}”，不是由 authentication、integrity 和 privacy 组成的列表',
  },
  protectionNotOffered: {
    en: 'the server offers the protection "{offered}", and the Hadoop setting {name} allows only "{allowed}"',
    zh: '服务器提供的保护级别为“{offered}”，而 Hadoop 配置项 {name} 只允许“{allowed}”',
  },
  cipherNotOffered: {
    en: 'the server does not agree to the cipher {cipher}',
    zh: '服务器不接受加密算法 {cipher}',
  },
  cipherUnsupported: {
    en: 'the Hadoop setting {name} asks for the cipher {cipher}, which Tidescope does not support',
    zh: 'Hadoop 配置项 {name} 要求使用加密算法 {cipher}，Tidescope 不支持',
  },
  altered: {
    en: 'a message from the server fails its signature, so it may have been changed on the way',
    zh: '来自服务器的消息未通过签名校验，可能在传输途中被篡改',
  },
});
