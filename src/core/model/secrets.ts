// Where passwords and tokens come from.
import { serverAt } from './kinds';

/** The password or token for an address such as iotdb://root@host:6667, if the user has one to give. */
export type SecretLookup = (address: string) => Promise<string | undefined>;

/** The secret that the environment holds for this kind of server. A variable never serves a kind that does not name it. */
export function secretFromEnvironment(
  address: string,
  environment: Record<string, string | undefined>,
  isTarget = false,
): string | undefined {
  const secret = serverAt(address)?.secret;
  if (!secret) return undefined;
  const forTarget = isTarget && secret.targetVariable ? environment[secret.targetVariable] : undefined;
  return forTarget ?? environment[secret.variable];
}
