// The passwords of servers that hold files. A storage is opened in many places that know only a location, so each
// thread is told once where its passwords come from.
import { parseAddress, secretAddress } from '../model/address';
import type { SecretLookup } from '../model/secrets';

/** A password, with the address under which it is kept. */
export interface GivenPassword {
  address: string;
  password: string;
}

let lookUp: SecretLookup = async () => undefined;
const given = new Map<string, string | undefined>();

export function setPasswordSource(source: SecretLookup): void {
  lookUp = source;
  given.clear();
}

/** Call this only once the server has asked for a password. */
export async function passwordFor(address: string): Promise<string | undefined> {
  const password = await lookUp(address);
  given.set(address, password);
  return password;
}

/** The password that a location's server has been given, for a worker thread that must open the same files. */
export function passwordGivenTo(location: string): GivenPassword | undefined {
  const server = parseAddress(location);
  if (!server) return undefined;
  const address = secretAddress(server);
  const password = given.get(address);
  return password === undefined ? undefined : { address, password };
}
