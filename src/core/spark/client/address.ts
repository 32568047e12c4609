// Spark Connect's addresses: sc://host:15002/;use_ssl=true;user_id=anna
import { endpointText, parseAddress, secretAddress, withDefaults } from '../../model/address';
import { TidescopeError } from '../../model/errors';
import { say } from '../../model/messages/spark';

export interface SparkAddress {
  /** host:port */
  server: string;
  isLoopback: boolean;
  tls: boolean;
  user?: string;
  token?: string;
  /** The name under which its token is kept. */
  secret: string;
  /** The other parameters, which Spark's own clients also send as headers. */
  headers: Record<string, string>;
}

export function parseSparkAddress(location: string): SparkAddress {
  const parsed = parseAddress(location);
  if (parsed?.scheme !== 'sc' || !/^(\/(;[\w.-]+=[!-:<-~]*)*;?)?$/.test(parsed.path))
    throw new TidescopeError('usage', say.badAddress());
  const address = withDefaults(parsed);
  const pairs = new URLSearchParams(address.path.slice(1).replace(/[+&]/g, encodeURIComponent).replaceAll(';', '&'));
  const { use_ssl: tls, token, user_id: user, ...headers } = Object.fromEntries(pairs);
  return {
    server: endpointText(address),
    isLoopback: /^(localhost|127(\.\d+){3}|::1)$/i.test(address.host),
    tls: tls?.toLowerCase() === 'true',
    user: user ?? address.user,
    token: token ?? address.password,
    secret: secretAddress(address),
    headers,
  };
}
