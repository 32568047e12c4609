// Keeps a password that was typed into a location out of titles, settings and messages, even if the address is mistyped.
import { formatAddress, parseAddress } from './address';
import { TidescopeError } from './errors';
import { ALL_SERVERS, formatAt, schemeOf, serverAt, serverWithScheme } from './kinds';
import { say } from './messages/locations';

/** As JDBC and Spark Connect spell it: `?password=…` or `;token=…`. */
const SECRET_PARAMETER = /[;?&](?:password|pwd|token)=([^;&]*)/gi;
/** The password of a Java key store is of no use to us. Its name stays, so that it can be refused by that name. */
const STORE_PASSWORD = /(?<=[;?&]\w+_pwd=)[^;&]+/gi;
/** A password with a slash in it, which ends the server's part of an address too soon. */
const SLASH_IN_LOGIN = /^[^/]*\/\/[^/@]*:[^/]*\/.*@/s;
/** In a path: `user:password@host`, perhaps with a port and a path of its own. */
const LOGIN_IN_PATH = /^(.*?)([\w.%-]{2,}):([^/\\][^\\]*?)@([\w.-]+|\[[\da-f:.]+\])(:\d*)?((?:[/\\][^@]*)?)$/is;
const LOGIN_ALONE = /^[^/\\]*$/;

function decodeParameter(text: string): string {
  return new URLSearchParams(`value=${text.replaceAll('+', '%2B')}`).get('value')!;
}

/** An address without its password, and that password. A local path comes back as it is. No error repeats the text. */
export function splitPassword(location: string): { location: string; password?: string } {
  const scheme = schemeOf(location.trimStart());
  if (scheme === undefined) return { location };
  const address = parseAddress(location);
  if (!address) {
    const known = ALL_SERVERS.map((server) => `${server.scheme}://`);
    throw new TidescopeError('usage', say.unknownScheme({ scheme, known }));
  }
  let { password, path } = address;
  const { secret, role } = serverAt(location)!;
  // The path of a file is taken literally: it has no parameters, and may hold an at sign.
  if (secret && role !== 'files') {
    if (SLASH_IN_LOGIN.test(location)) throw new TidescopeError('usage', say.slashInPassword());
    const [parameter] = path.matchAll(SECRET_PARAMETER);
    if (parameter) password = decodeParameter(parameter[1]);
    path = path.replace(SECRET_PARAMETER, '').replace(STORE_PASSWORD, '');
    // The password may have been the first parameter, which has the question mark.
    if (parameter?.[0].startsWith('?')) path = path.replace('&', '?');
  }
  if (password === undefined && path === address.path) return { location };
  return { location: formatAddress({ ...address, path }), password };
}

/**
 * Whether a local path is more likely an address with a password, whose `://` is mistyped or left out. A file may have
 * such a name, so callers also look whether it exists. A new target does not exist either, and so needs a surer sign.
 */
export function looksLikeLogin(path: string, isTarget = false): boolean {
  const parts = schemeOf(path) ? null : LOGIN_IN_PATH.exec(path);
  if (!parts || formatAt(path) || /[*?]/.test(parts[6])) return false;
  const [, before, user, password, host, port] = parts;
  const lastWord = /([a-z]+)[:/\\]*$/i.exec(before)?.[1] ?? '';
  const hasScheme = /:[/\\]*$/.test(before) || [lastWord, user].some((word) => serverWithScheme(word.toLowerCase()));
  const isServer = Boolean(port) || /^(localhost|[\d.]+|\[.*)$/i.test(host);
  return hasScheme || isServer || (!isTarget && LOGIN_ALONE.test(password));
}

export const mistypedAddressError = (): TidescopeError => new TidescopeError('not-found', say.mistypedAddress());

/** For what is already stored: the location with whatever may be a password cut out. This never fails. */
export function redactLocation(location: string, exists: (path: string) => boolean): string {
  if (looksLikeLogin(location) && !exists(location)) return location.replace(LOGIN_IN_PATH, '$1$2@$4$5$6');
  try {
    return splitPassword(location).location;
  } catch {
    return location
      .replace(/^([^/]*\/\/[^/:@]*):.*@/s, '$1@')
      .replace(SECRET_PARAMETER, '')
      .replace(STORE_PASSWORD, '');
  }
}
