// Addresses of servers, such as iotdb://root@host:6667/db.
import { TidescopeError } from './errors';

export const SERVER_DEFAULTS = {
  iotdb: { port: 6667, user: 'root' },
  dolphindb: { port: 8848, user: 'admin' },
  hdfs: { port: 8020, user: undefined },
  webhdfs: { port: 9870, user: undefined },
  swebhdfs: { port: 9871, user: undefined },
  sc: { port: 15002, user: undefined },
} as const;

export type ServerScheme = keyof typeof SERVER_DEFAULTS;

/** Only what the text says; `withDefaults` fills in the rest. */
export interface Address {
  scheme: ServerScheme;
  user?: string;
  password?: string;
  /** An IPv6 address has no brackets here. */
  host: string;
  port?: number;
  /** As written, with its leading slash; it may be empty, or a glob. */
  path: string;
}

const ADDRESS = /^(?:jdbc:)?([a-z]+):\/\/(?:([^/]*)@)?([^/]*)(.*)$/is;
const HOST_AND_PORT = /^(?:\[([\da-f:.]+)\]|([^\s:[\]]+))(?::(\d{1,5}))?$/i;

function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Undefined for a local path or an unknown scheme. The error for a malformed address never repeats its text. */
export function parseAddress(location: string): Address | undefined {
  const [, written, login, server, path] = ADDRESS.exec(location.trim()) ?? [];
  const scheme = written?.toLowerCase() as ServerScheme;
  if (!Object.hasOwn(SERVER_DEFAULTS, scheme)) return undefined;
  const [, bracketed, name, digits] = HOST_AND_PORT.exec(server) ?? [];
  const port = digits === undefined ? undefined : Number(digits);
  if (!(bracketed ?? name) || port === 0 || (port ?? 0) > 65_535) {
    const example = `${scheme}://host:${SERVER_DEFAULTS[scheme].port}`;
    throw new TidescopeError('usage', `The address needs a host and a port from 1 to 65535, as in ${example}.`);
  }
  const [user, ...rest] = (login ?? '').split(':');
  const password = rest.length ? unescaped(rest.join(':')) : undefined;
  return { scheme, user: unescaped(user) || undefined, password, host: bracketed ?? name, port, path };
}

export const isIotdb = (location: string): boolean => /^\s*(jdbc:)?iotdb:\/\//i.test(location);

export function withDefaults(address: Address): Address & { port: number } {
  const defaults = SERVER_DEFAULTS[address.scheme];
  return { ...address, user: address.user ?? defaults.user, port: address.port ?? defaults.port };
}

/** Never includes the password. */
export function formatAddress({ scheme, user, host, port, path }: Address): string {
  const login = user ? `${encodeURIComponent(user)}@` : '';
  return `${scheme}://${login}${host.includes(':') ? `[${host}]` : host}${port ? `:${port}` : ''}${path}`;
}

/** The name under which a password or token is kept: `scheme://user@host:port`, the same for every spelling. */
export const secretAddress = (address: Address): string =>
  formatAddress({ ...withDefaults(address), host: address.host.toLowerCase(), path: '' });
