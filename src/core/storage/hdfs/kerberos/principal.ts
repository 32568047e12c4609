// A NameNode says which Kerberos service it is. Unless that is checked, any service of the realm could pose as it.
import { lookup, lookupService } from 'node:dns/promises';
import { say } from '../../../model/messages/kerberos';
import type { Settings } from '../config';
import { Fault } from '../faults';
import type { SaslService } from '../sasl/mechanism';
import type { Service } from './context';

const PRINCIPAL_SETTING = 'dfs.namenode.kerberos.principal';
const PATTERN_SETTING = `${PRINCIPAL_SETTING}.pattern`;

/** Whether `name` is the host that we have dialled, as it was written or as its address is known in the DNS. */
async function isNameOf(host: string, name: string): Promise<boolean> {
  if (name === host.toLowerCase()) return true;
  const known = await lookup(host)
    .then(({ address }) => lookupService(address, 0))
    .catch(() => undefined);
  return name === known?.hostname.toLowerCase();
}

/**
 * The service to get a ticket for, if the settings allow the one that the NameNode at `dialled` has advertised. A
 * NameNode names no realm, so the realm is enforced by asking for a ticket in the one that the settings name.
 */
export async function checkPrincipal(settings: Settings, dialled: string, offer: SaslService): Promise<Service> {
  const { protocol: name, serverId: host } = offer;
  const advertised = `${name}/${host}`;
  const setting = [PATTERN_SETTING, PRINCIPAL_SETTING].find((candidate) => settings(candidate));
  if (!setting) {
    if (await isNameOf(dialled, host)) return { name, host };
    throw new Fault('permission', say.foreignPrincipal({ host: dialled, advertised, name: PRINCIPAL_SETTING }));
  }
  const value = settings(setting)!;
  const [expected, realm] = value.split('@');
  const matches =
    setting === PATTERN_SETTING
      ? (await import('picomatch')).default.isMatch(advertised, expected, { bash: true, nonegate: true })
      : expected === advertised || (expected === `${name}/_HOST` && (await isNameOf(dialled, host)));
  if (!matches) throw new Fault('permission', say.wrongPrincipal({ advertised, name: setting, value }));
  return { name, host, realm: realm === '*' ? undefined : realm };
}
