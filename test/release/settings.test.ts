// The settings and passwords that the window of release 0.1.0 saved open whole.
import { createDecipheriv, pbkdf2Sync } from 'node:crypto';
import { cpSync, readFileSync } from 'node:fs';
import { beforeEach, expect, it } from 'vitest';
import { Secrets } from '../../src/main/secrets';
import { loadSettings } from '../../src/main/settings';
import { PASSWORD } from '../dolphindb/double';
import { fixture, scratchFolder } from '../support/files';

const profile = scratchFolder();
const { version, ...saved } = JSON.parse(readFileSync(fixture('release/profile/settings.json'), 'utf8'));
beforeEach(() => cpSync(fixture('release/profile'), profile, { recursive: true }));

/** Decrypts as Chromium does on Linux without a keyring, which is how the fixture was encrypted. */
const keyStore = {
  isEncryptionAvailable: () => true,
  decryptString(bytes) {
    const key = pbkdf2Sync('peanuts', 'saltysalt', 1, 16, 'sha1');
    const decipher = createDecipheriv('aes-128-cbc', key, ' '.repeat(16));
    return Buffer.concat([decipher.update(bytes.subarray('v10'.length)), decipher.final()]).toString();
  },
};

it('keeps every setting, also after saving them again', () => {
  expect(version).toBe(1);
  const settings = loadSettings(profile);
  expect(settings.problem).toBeUndefined();
  expect(settings.content).toMatchObject(saved);
  settings.save();
  expect(loadSettings(profile).content).toMatchObject(saved);
});

it('finds the password of the saved connection', () => {
  expect(new Secrets(profile, keyStore).get(saved.connections[0].location)).toBe(PASSWORD);
});
