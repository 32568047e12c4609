// The form that describes a connection, to and from what is saved. The catalog says what each kind of server has.
import { formatAddress, parseAddress } from '../../core/model/address';
import { CONNECTION_OPTIONS } from '../../core/model/catalog';
import type { ConnectionOption } from '../../core/model/catalog';
import type { OptionEntry } from '../../core/model/catalog-types';
import type { SavedConnection } from '../../core/model/desktop';
import { secureParameterOf, secureSchemeOf, serverAt } from '../../core/model/kinds';
import type { Server } from '../../core/model/kinds';
import { splitPassword } from '../../core/model/passwords';
import type { ConnectionOptions } from '../../core/model/selection';
import { splitNames } from '../text/format';

export interface ConnectionForm {
  server: Server;
  name: string;
  host: string;
  port: string;
  user: string;
  /** For a server whose address has parameters: those other than TLS, which the form keeps but does not show. */
  path: string;
  options: ConnectionOptions;
  timeColumn: string;
  deviceColumns: string;
}

export function blankForm(server: Server): ConnectionForm {
  const place = { host: '127.0.0.1', port: String(server.port), user: server.user ?? '', path: '' };
  return { server, name: '', ...place, options: {}, timeColumn: '', deviceColumns: '' };
}

/** What the path of an address puts in the form's field, and whether it asks for TLS. */
function readPath(server: Server, path: string): { text: string; tls: boolean } {
  const parameter = secureParameterOf(server);
  if (!parameter) return { text: server.role === 'files' ? path : path.slice(1), tls: false };
  const pairs = path.slice(1).split(';').filter(Boolean);
  return {
    text: pairs.filter((pair) => !pair.startsWith(`${parameter}=`)).join(';'),
    tls: pairs.some((pair) => pair.toLowerCase() === `${parameter}=true`),
  };
}

function writePath({ server, path, options }: ConnectionForm): string {
  const parameter = secureParameterOf(server);
  if (parameter) {
    const pairs = [options.tls && `${parameter}=true`, path].filter(Boolean);
    return pairs.length ? `/;${pairs.join(';')}` : '';
  }
  const prefix = server.path?.prefix ?? '';
  const typed = path.trim();
  const rest = (typed.startsWith(prefix) ? typed.slice(prefix.length) : typed).replace(/^\/+/, '');
  return rest || server.role === 'files' ? `/${rest}` : '';
}

export function formOf(saved: SavedConnection): ConnectionForm {
  const { name, location, connection, timeColumn = '', deviceColumns = [] } = saved;
  const server = serverAt(location)!;
  const { scheme, host, port, user, path } = parseAddress(location)!;
  const { text, tls } = readPath(server, path);
  return {
    server,
    name,
    host,
    port: String(port ?? ''),
    user: user ?? server.user ?? '',
    path: text,
    options: { ...connection, tls: connection?.tls || tls || scheme !== server.scheme },
    timeColumn,
    deviceColumns: deviceColumns.join(', '),
  };
}

/** The form that a whole address fills in, and the password in it. Undefined for any other text. */
export function formOfAddress(text: string, name: string): { form: ConnectionForm; password?: string } | undefined {
  if (!serverAt(text)) return undefined;
  try {
    const { location, password } = splitPassword(text);
    return { form: formOf({ name, location }), password };
  } catch {
    return undefined;
  }
}

/** The server's options that apply: one that implies a switch applies only while that is on. */
export function shownOptions({ server, options }: ConnectionForm): ConnectionOption[] {
  return server.connectionOptions.filter((name) => {
    const { implies }: OptionEntry = CONNECTION_OPTIONS[name];
    return !implies || options[implies as ConnectionOption];
  });
}

/** Throws if the host or port is malformed. */
export function connectionOf(form: ConnectionForm): SavedConnection {
  const { server, options } = form;
  const { scheme } = (options.tls && secureSchemeOf(server)) || server;
  const host = form.host.trim().replace(/^([\da-f]*:[\da-f]*:[\da-f:.]*)$/i, '[$1]');
  const address = parseAddress(`${scheme}://${host}${form.port.trim() && `:${form.port.trim()}`}`)!;
  const location = formatAddress({ ...address, user: form.user.trim() || undefined, path: writePath(form) });
  const given = shownOptions(form).filter((name) => options[name]);
  return {
    name: form.name.trim() || location,
    location,
    connection: given.length ? Object.fromEntries(given.map((name) => [name, options[name]])) : undefined,
    timeColumn: form.timeColumn.trim() || undefined,
    deviceColumns: splitNames(form.deviceColumns),
  };
}
