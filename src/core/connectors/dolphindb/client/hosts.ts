// Which host names mean this machine.
import { BlockList, isIPv6 } from 'node:net';
import { hostname, networkInterfaces } from 'node:os';

const SELF_ADDRESSES = new BlockList();
SELF_ADDRESSES.addSubnet('127.0.0.0', 8);
SELF_ADDRESSES.addAddress('0.0.0.0');
SELF_ADDRESSES.addSubnet('::', 127, 'ipv6');

/** Whether a host leads to whichever machine dials it: a loopback or unspecified address, or a name for one. */
export function meansSelf(host: string): boolean {
  const bare = host.replace(/^\[|\]$|%.*/g, '');
  if (isIPv6(bare)) return SELF_ADDRESSES.check(bare, 'ipv6');
  // An empty host is dialled as localhost.
  if (/^$|^(ip6-)?(localhost[46]?|loopback)(\.localdomain[46]?)?\.?$|\.localhost\.?$/i.test(bare)) return true;
  // A URL spells out the short forms of an address, such as 127.1 and 0.
  return URL.canParse(`http://${bare}`) && SELF_ADDRESSES.check(new URL(`http://${bare}`).hostname);
}

/** The name and the addresses of this machine. */
export function ownHosts(): Set<string> {
  const links = Object.values(networkInterfaces()).flatMap((found) => found ?? []);
  return new Set([hostname(), ...links.map(({ address }) => address)]);
}
