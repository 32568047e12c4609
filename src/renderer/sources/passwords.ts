import { parseAddress, secretAddress, withDefaults } from '../../core/model/address';
import type { ErrorRecord } from '../../core/model/errors';
import { desktop } from '../desktop';
import { withoutPassword } from '../state/tab';
import { show } from '../ui/overlays';

/** Hands a password typed into an address to main, and returns the address without it. */
export async function takePassword(typed: string): Promise<string> {
  const { location, password } = withoutPassword(typed);
  if (password !== undefined) await desktop.call('setSecret', secretAddress(parseAddress(location)!), password, false);
  return location;
}

/** Asks for the password of the server that refused a login. Resolves with whether one was given. */
export async function askPassword({ message }: ErrorRecord, locations: (string | undefined)[]): Promise<boolean> {
  const servers = locations.flatMap((location) => (location && parseAddress(location)) || []).map(withDefaults);
  const server = servers.find(({ host, port }) => message.includes(`${host}:${port}`)) ?? servers[0];
  if (!server) return false;
  return (await show(import('./PasswordDialog'), { address: secretAddress(server), message })) ?? false;
}
