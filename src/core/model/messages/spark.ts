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
  failed: { en: 'Spark at {server} failed: {reason}', zh: 'Spark（{server}）出错：{reason}' },
});
