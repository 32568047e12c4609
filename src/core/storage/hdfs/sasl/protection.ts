// How much protection follows a login. The server makes an offer, and the user's settings choose from it.
import { say } from '../../../model/messages/kerberos';
import type { Settings } from '../config';
import { Fault } from '../faults';

export const RPC_PROTECTION = 'hadoop.rpc.protection';
export const TRANSFER_PROTECTION = 'dfs.data.transfer.protection';

/** The strongest comes first. Privacy signs and encrypts, integrity only signs, and authentication does neither. */
export const PROTECTIONS = ['privacy', 'integrity', 'authentication'] as const;
export type Protection = (typeof PROTECTIONS)[number];

export interface AllowedProtections {
  setting: string;
  /** In order of preference. */
  allowed: readonly Protection[];
}

/** If the setting is absent, the strongest protection that the server offers is taken. */
export function readProtections(settings: Settings, setting: string): AllowedProtections {
  const value = settings(setting);
  if (!value) return { setting, allowed: PROTECTIONS };
  const words = value.toLowerCase().match(/[^\s,]+/g) ?? [];
  const allowed = words.flatMap((word) => PROTECTIONS.filter((known) => known === word));
  if (allowed.length > 0 && allowed.length === words.length) return { setting, allowed };
  throw new Fault('corrupt', say.badProtection({ name: setting, value }));
}

export function chooseProtection({ setting, allowed }: AllowedProtections, offered: readonly Protection[]): Protection {
  const chosen = allowed.find((protection) => offered.includes(protection));
  if (chosen) return chosen;
  const values = { name: setting, offered: offered.join(','), allowed: allowed.join(',') };
  throw new Fault('unsupported', say.protectionNotOffered(values));
}
