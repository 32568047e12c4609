// Saved connections, and the form that describes one.
import { formatAddress, parseAddress, secretAddress, SERVER_DEFAULTS } from '../../core/model/address';
import type { ServerScheme } from '../../core/model/address';
import type { SavedConnection } from '../../core/model/desktop';
import type { ConnectionOptions } from '../../core/model/selection';
import { desktop } from '../desktop';
import { ask, closeSource } from '../engine/client';
import { startup, useApp } from '../state/store';
import { splitNames } from '../text/format';
import { t } from '../text/text';
import { isHdfs } from './open';

export const SERVER_NAMES = { iotdb: 'IoTDB', dolphindb: 'DolphinDB', hdfs: 'HDFS', webhdfs: 'WebHDFS', sc: 'Spark' };
export type ServerKind = keyof typeof SERVER_NAMES;

/** Spark Connect spells TLS in the address. */
const SPARK_TLS = '/;use_ssl=true';

export interface ConnectionForm extends ConnectionOptions {
  kind: ServerKind;
  name: string;
  host: string;
  port: string;
  user: string;
  path: string;
  timeColumn: string;
  deviceColumns: string;
}

export function blankForm(kind: ServerKind): ConnectionForm {
  const { port, user = '' } = SERVER_DEFAULTS[kind];
  return { kind, name: '', host: '127.0.0.1', port: String(port), user, path: '', timeColumn: '', deviceColumns: '' };
}

export function formOf({
  name,
  location,
  connection,
  timeColumn = '',
  deviceColumns = [],
}: SavedConnection): ConnectionForm {
  const { scheme, host, port, user, path } = parseAddress(location)!;
  const blank = blankForm(scheme === 'swebhdfs' ? 'webhdfs' : scheme);
  const tls = connection?.tls || scheme === 'swebhdfs' || path === SPARK_TLS;
  const place = {
    host,
    port: String(port ?? ''),
    user: user ?? blank.user,
    path: scheme === 'sc' ? '' : isHdfs(location) ? path : path.slice(1),
  };
  return { ...blank, ...connection, ...place, name, tls, timeColumn, deviceColumns: deviceColumns.join(', ') };
}

/** Throws if the host or port is malformed. */
export function connectionOf(form: ConnectionForm): SavedConnection {
  const { kind, tls, caFile, compact, datanodeHostnames } = form;
  const scheme: ServerScheme = kind === 'webhdfs' && tls ? 'swebhdfs' : kind;
  const host = form.host.trim().replace(/^([\da-f]*:[\da-f]*:[\da-f:.]*)$/i, '[$1]');
  const server = parseAddress(`${scheme}://${host}${form.port.trim() && `:${form.port.trim()}`}`)!;
  const typedPath = form.path.trim().replace(/^(dfs:)?\/*/, '');
  const path = kind === 'sc' ? (tls ? SPARK_TLS : '') : typedPath || isHdfs(`${scheme}://`) ? `/${typedPath}` : '';
  const location = formatAddress({ ...server, user: form.user.trim() || undefined, path });
  const options = Object.entries({ tls, caFile: tls && caFile, compact, datanodeHostnames }).filter(
    ([, value]) => value,
  );
  return {
    name: form.name.trim() || location,
    location,
    connection: options.length ? Object.fromEntries(options) : undefined,
    timeColumn: form.timeColumn.trim() || undefined,
    deviceColumns: splitNames(form.deviceColumns),
  };
}

export const secretAddressOf = ({ location }: SavedConnection): string => secretAddress(parseAddress(location)!);

/** Resolves with what the server turned out to be. */
export async function testConnection(
  { name, location, ...options }: SavedConnection,
  signal: AbortSignal,
): Promise<string> {
  if (isHdfs(location))
    return t('entryCount', {
      n: (await ask('listFolder', { location, connection: options.connection }, { signal })).length,
    });
  const onSpark = location.startsWith('sc://');
  const source = {
    ...(onSpark ? { locations: [startup.sample] } : { ...options, locations: [location] }),
    revision: Date.now(),
  };
  try {
    if (!onSpark) return (await ask('open', { source }, { signal })).format;
    await ask('count', { view: { source, selection: {}, sql: { text: 'select 1', spark: location } } }, { signal });
    return SERVER_NAMES.sc;
  } finally {
    closeSource(source);
  }
}

export function saveConnection(saved: SavedConnection, replaces = saved.name): void {
  useApp.setState(({ connections }) => ({
    connections: [...connections.filter(({ name }) => name !== saved.name && name !== replaces), saved],
  }));
}

export function removeConnection(removed: SavedConnection): void {
  const connections = useApp.getState().connections.filter(({ name }) => name !== removed.name);
  useApp.setState({ connections });
  const address = secretAddressOf(removed);
  if (!connections.some((other) => secretAddressOf(other) === address)) void desktop.call('forgetSecret', address);
}
