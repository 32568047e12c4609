import { createInterface } from 'node:readline/promises';
import { Writable } from 'node:stream';
import { formatAddress, parseAddress, secretAddress } from '../core/model/address';
import { toErrorRecord } from '../core/model/errors';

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

/** Passwords of one run: from an address, from TIDESCOPE_PASSWORD, or typed when a server turns us away. */
export class Passwords {
  private readonly known = new Map<string, string>();
  private missing: string | undefined;

  readonly lookUp = async (address: string): Promise<string | undefined> => {
    // A database's password must not go to Spark as a token.
    const variable = address.startsWith('sc://') ? 'TIDESCOPE_SPARK_TOKEN' : 'TIDESCOPE_PASSWORD';
    const password = this.known.get(address) ?? process.env[variable];
    this.missing = password === undefined ? address : undefined;
    return password;
  };

  /** The location without its password, so that no message can repeat it. */
  takeFrom(location: string): string {
    const address = parseAddress(location);
    if (address?.password === undefined) return location;
    this.known.set(secretAddress(address), address.password);
    return formatAddress(address);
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
