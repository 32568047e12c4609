import { createInterface } from 'node:readline/promises';
import { Writable } from 'node:stream';

/** Reads a password from the terminal without showing it. */
export async function promptForPassword(address: string): Promise<string> {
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
