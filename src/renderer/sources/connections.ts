// Saved connections: testing, keeping and removing them.
import { parseAddress, secretAddress } from '../../core/model/address';
import type { SavedConnection } from '../../core/model/desktop';
import { serverAt } from '../../core/model/kinds';
import { desktop } from '../desktop';
import { ask, closeSource } from '../engine/client';
import { useApp } from '../state/store';
import { t } from '../text/text';

export const secretAddressOf = ({ location }: SavedConnection): string => secretAddress(parseAddress(location)!);

/** Resolves with what the server turned out to be. */
export async function testConnection(
  { name, location, ...options }: SavedConnection,
  signal: AbortSignal,
): Promise<string> {
  const server = serverAt(location)!;
  if (server.role === 'files') {
    const entries = await ask('listFolder', { location, connection: options.connection }, { signal });
    return t('entryCount', { n: entries.length });
  }
  if (server.role === 'cluster') {
    await ask('checkCluster', { location }, { signal });
    return server.name;
  }
  const source = { ...options, locations: [location], revision: Date.now() };
  try {
    return (await ask('open', { source }, { signal })).format;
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
