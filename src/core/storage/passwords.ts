// The passwords of servers that hold files. A storage is opened in many places that know only a location, so the source
// of passwords is not handed down: a thread has one, and a piece of work may have its own.
import { AsyncLocalStorage } from 'node:async_hooks';
import { parseAddress, secretAddress } from '../model/address';
import type { SecretLookup } from '../model/secrets';

/** A password, with the address under which it is kept. */
export interface GivenPassword {
  address: string;
  password: string;
}

let ofThread: SecretLookup = async () => undefined;
const ofWork = new AsyncLocalStorage<SecretLookup>();
/** What each source has answered, by address. */
const given = new WeakMap<SecretLookup, Map<string, string | undefined>>();

const currentSource = (): SecretLookup => ofWork.getStore() ?? ofThread;

export function setPasswordSource(source: SecretLookup): void {
  ofThread = source;
}

/** For a thread that serves several users at once. Before Node 24, the first call slows all its promises a little. */
export const withPasswordSource = <Result>(source: SecretLookup, work: () => Result): Result =>
  ofWork.run(source, work);

/** Call this only once the server has asked for a password. */
export async function passwordFor(address: string): Promise<string | undefined> {
  const source = currentSource();
  const password = await source(address);
  given.set(source, new Map(given.get(source)).set(address, password));
  return password;
}

/** The password that a location's server has been given, for a worker thread that must open the same files. */
export function passwordGivenTo(location: string): GivenPassword | undefined {
  const server = parseAddress(location);
  if (!server) return undefined;
  const address = secretAddress(server);
  const password = given.get(currentSource())?.get(address);
  return password === undefined ? undefined : { address, password };
}
