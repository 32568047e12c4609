import { formatAddress, parseAddress, secretAddress, withDefaults } from '../../core/model/address';
import type { Message } from '../../core/model/message';
import { looksLikeLogin, mistypedAddressError, splitPassword } from '../../core/model/passwords';
import { desktop } from '../desktop';
import { word } from '../text/word';
import { show } from '../ui/overlays';

/** Hands a password typed into an address to main, and returns the address without it. A mistyped address is refused. */
export async function takePassword(typed: string, { isTarget = false } = {}): Promise<string> {
  if (looksLikeLogin(typed, isTarget) && !(await desktop.call('pathExists', typed))) throw mistypedAddressError();
  const { location, password } = splitPassword(typed);
  const address = parseAddress(location);
  if (!address) return location;
  if (password !== undefined) await desktop.call('setSecret', secretAddress(address), password, false);
  return formatAddress(address);
}

/** Asks for the password of the server that refused a login. Resolves with whether one was given. */
export async function askPassword(refusal: Message, locations: (string | undefined)[]): Promise<boolean> {
  const servers = locations.flatMap((location) => (location && parseAddress(location)) || []).map(withDefaults);
  const server = servers.find(({ host, port }) => refusal.text.includes(`${host}:${port}`)) ?? servers[0];
  if (!server) return false;
  return (await show(import('./PasswordDialog'), { address: secretAddress(server), message: word(refusal) })) ?? false;
}
