import { existsSync } from 'node:fs';
import { createInterface } from 'node:readline/promises';
import { Writable } from 'node:stream';
import { parseAddress, secretAddress } from '../core/model/address';
import { toErrorRecord } from '../core/model/errors';
import { looksLikeLogin, mistypedAddressError, splitPassword } from '../core/model/passwords';
import { secretFromEnvironment } from '../core/model/secrets';
import type { SecretLookup } from '../core/model/secrets';

async function prompt(address: string): Promise<string> {
  process.stderr.write(`Password for ${address}: `);
  const hidden = new Writable({ write: (_chunk, _encoding, done) => done() });
  const reader = createInterface({ input: process.stdin, output: hidden, terminal: true });
  const interrupted = new AbortController();
  reader.on('close', () => interrupted.abort());
  return reader.question('', { signal: interrupted.signal }).finally(() => {
    reader.close();
    process.stderr.write('\n');
  });
}

/** Passwords of one run: from an address, from the environment, or typed when a server turns us away. */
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

  /** Logging in comes before any output, so the work can simply start again. */
  async retrying(work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      const address = this.missing;
      if (toErrorRecord(error).code !== 'login' || address === undefined || !process.stdin.isTTY) throw error;
      this.known.set(address, await prompt(address));
      await this.retrying(work);
    }
  }
}
