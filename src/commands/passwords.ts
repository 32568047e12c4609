import { existsSync } from 'node:fs';
import { parseAddress, secretAddress } from '../core/model/address';
import { toErrorRecord } from '../core/model/errors';
import { looksLikeLogin, mistypedAddressError, splitPassword } from '../core/model/passwords';
import { secretFromEnvironment } from '../core/model/secrets';
import type { SecretLookup } from '../core/model/secrets';

/** Passwords of one run: from an address, from the environment, or asked for when a server turns us away. */
export class Passwords {
  private readonly known = new Map<string, string>();
  private target: string | undefined;
  /** The address that was last asked for, if it had no password. */
  private missing: string | undefined;

  readonly lookUp: SecretLookup = async (address) => {
    const password = this.known.get(address) ?? secretFromEnvironment(address, process.env, address === this.target);
    this.missing = password === undefined ? address : undefined;
    return password;
  };

  /** The location without its password, so that no message can repeat it. */
  takeFrom(typed: string, isTarget: boolean): string {
    if (looksLikeLogin(typed, isTarget) && !existsSync(typed)) throw mistypedAddressError();
    const { location, password } = splitPassword(typed);
    const address = parseAddress(location);
    if (!address) return location;
    if (isTarget) this.target = secretAddress(address);
    if (password !== undefined) this.known.set(secretAddress(address), password);
    return location;
  }

  /** Logging in comes before any output, so the work can simply start again with the password that `ask` gives. */
  async retrying(work: () => Promise<void>, ask: SecretLookup): Promise<void> {
    try {
      await work();
    } catch (error) {
      const address = this.missing;
      if (toErrorRecord(error).code !== 'login' || address === undefined) throw error;
      const password = await ask(address);
      if (password === undefined) throw error;
      this.known.set(address, password);
      await this.retrying(work, ask);
    }
  }
}
