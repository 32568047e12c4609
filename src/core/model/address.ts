// Addresses of servers, such as iotdb://root@host:6667/db.
import { TidescopeError } from './errors';
import { secureParameterOf, secureSchemeOf, serverAt, serverWithScheme } from './kinds';
import { say } from './messages/locations';

/** It holds only what the text says. `withDefaults` fills in the rest. */
export interface Address {
  /** In lower case, and one that the catalog has. */
  scheme: string;
  user?: string;
  password?: string;
  /** An IPv6 address has no brackets here. */
  host: string;
  port?: number;
  /** As written, with its leading slash; it may be empty, or a glob. */
  path: string;
}

const ADDRESS = /^(?:jdbc:)?([a-z][a-z0-9+]+):\/\/(?:([^/]*)@)?([^/]*)(.*)$/is;
/** An address up to the end of its port, where parameters follow at once. */
const BEFORE_QUERY = /^[^/]*\/\/(?:[^/]*?@)??(?:\[[\da-f:.]+\]|[^/?;@:]+)(?::\d+)?(?=[?;]\w+=)/i;
const HOST_AND_PORT = /^(?:\[([\da-f:.]+)\]|([^\s:[\]]+))(?::(\d{1,5}))?$/i;

function decodePercents(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function defaultPort(scheme: string): number {
  const server = serverWithScheme(scheme)!;
  return scheme === server.scheme ? server.port : secureSchemeOf(server)!.port;
}

/** Without its slash, a parameter that asks for TLS would be taken for part of the host's name. */
function withSlashBeforeParameters(location: string): string {
  const server = serverAt(location);
  if (server?.hasQuery) return location.replace(BEFORE_QUERY, '$&/');
  return server && secureParameterOf(server) ? location.replace(/^([^/]*\/\/[^/;]*)(?=;[\w.-]+=)/, '$1/') : location;
}

/** Divides the path of an address into the path proper and its parameters, whose names are put in lower case. */
export function splitQuery(whole: string): { path: string; parameters: [name: string, value: string][] } {
  const start = whole.search(/[?&;]/);
  if (start < 0) return { path: whole, parameters: [] };
  const pairs = whole.slice(start).split(/[?&;]/).filter(Boolean);
  const parameters = pairs.map((pair): [string, string] => {
    const [name, ...value] = pair.split('=');
    return [decodePercents(name).trim().toLowerCase(), decodePercents(value.join('='))];
  });
  return { path: whole.slice(0, start), parameters };
}

/** Undefined for a local path or an unknown scheme. The error for a malformed address never repeats its text. */
export function parseAddress(location: string): Address | undefined {
  const [, written, login, server, path] = ADDRESS.exec(withSlashBeforeParameters(location.trim())) ?? [];
  const scheme = written?.toLowerCase() ?? '';
  if (!serverWithScheme(scheme)) return undefined;
  const [, bracketed, name, digits] = HOST_AND_PORT.exec(server) ?? [];
  const port = digits === undefined ? undefined : Number(digits);
  if (!(bracketed ?? name) || port === 0 || (port ?? 0) > 65_535) {
    const example = `${scheme}://host:${defaultPort(scheme)}`;
    throw new TidescopeError('usage', say.badAddress({ example }));
  }
  const [user, ...rest] = (login ?? '').split(':');
  const password = rest.length ? decodePercents(rest.join(':')) : undefined;
  const named = serverWithScheme(scheme)!.hasQuery ? new Map(splitQuery(path).parameters).get('user') : undefined;
  return { scheme, user: decodePercents(user) || named || undefined, password, host: bracketed ?? name, port, path };
}

export function withDefaults(address: Address): Address & { port: number } {
  const user = address.user ?? (serverWithScheme(address.scheme)!.user || undefined);
  return { ...address, user, port: address.port ?? defaultPort(address.scheme) };
}

/** `host:port`, with an IPv6 address in brackets. Without a port it is the host alone. */
export const endpointText = ({ host, port }: Pick<Address, 'host' | 'port'>): string =>
  `${host.includes(':') ? `[${host}]` : host}${port === undefined ? '' : `:${port}`}`;

/** Never includes the password. */
export function formatAddress({ scheme, user, host, port, path }: Address): string {
  const login = user ? `${encodeURIComponent(user)}@` : '';
  return `${scheme}://${login}${endpointText({ host, port: port || undefined })}${path}`;
}

/** The name under which a password or token is kept: `scheme://user@host:port`, the same for every spelling. */
export const secretAddress = (address: Address): string =>
  formatAddress({ ...withDefaults(address), host: address.host.toLowerCase(), path: '' });
