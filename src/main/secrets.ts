import path from 'node:path';
import type { SafeStorage } from 'electron';
import * as v from 'valibot';
import { StoredFile } from './stored-file';

const secretsSchema = v.object({ encrypted: v.record(v.string(), v.string()) });

/**
 * Passwords and tokens by `secretAddress`: encrypted by the system's key store, or else in memory only. Electron 45
 * deprecates these synchronous calls, but the fallback Electron has no others.
 */
export class Secrets {
  private readonly inMemory = new Map<string, string>();
  private readonly file: StoredFile<{ encrypted: Record<string, string> }>;

  constructor(
    folder: string,
    private readonly keyStore: SafeStorage,
  ) {
    this.file = new StoredFile(path.join(folder, 'secrets.json'), { encrypted: {} }, secretsSchema);
  }

  /** Without a keyring, Linux "encrypts" with a key that everyone knows. */
  hasKeyStore(): boolean {
    const backend = this.keyStore.getSelectedStorageBackend?.();
    return backend !== 'basic_text' && backend !== 'unknown' && this.keyStore.isEncryptionAvailable();
  }

  get(address: string): string | undefined {
    const stored = this.file.content.encrypted[address];
    if (this.inMemory.has(address) || !stored) return this.inMemory.get(address);
    try {
      return this.keyStore.decryptString(Buffer.from(stored, 'base64'));
    } catch {
      // The key has changed or is locked; the user is asked again.
      return undefined;
    }
  }

  set(address: string, secret: string, remember: boolean): void {
    this.inMemory.set(address, secret);
    if (!remember || !this.hasKeyStore()) return;
    this.file.content.encrypted[address] = this.keyStore.encryptString(secret).toString('base64');
    this.file.save();
  }

  forget(address: string): void {
    this.inMemory.delete(address);
    if (!(address in this.file.content.encrypted)) return;
    delete this.file.content.encrypted[address];
    this.file.save();
  }
}
