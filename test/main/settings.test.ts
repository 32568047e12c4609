import { existsSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { DEFAULT_SETTINGS } from '../../src/core/model/desktop';
import { Secrets } from '../../src/main/secrets';
import { loadSettings } from '../../src/main/settings';
import { scratchFolder } from '../support/files';

const scratch = scratchFolder();

function profile(settings?) {
  const folder = mkdtempSync(path.join(scratch, 'profile-'));
  if (settings !== undefined) writeFileSync(path.join(folder, 'settings.json'), settings);
  return folder;
}

describe('settings', () => {
  it('come back as saved, with a version and no draft left', () => {
    const folder = profile();
    const settings = loadSettings(folder);
    settings.update({ theme: 'dark', history: ['select 温度'] });
    settings.save();
    expect(readdirSync(folder)).toEqual(['settings.json']);
    expect(JSON.parse(readFileSync(path.join(folder, 'settings.json'), 'utf8')).version).toBe(1);
    expect(loadSettings(folder).content).toEqual({ ...DEFAULT_SETTINGS, theme: 'dark', history: ['select 温度'] });
  });

  it('may start with a byte order mark, and keep what they do not know', () => {
    const settings = loadSettings(profile('\ufeff{"version":1,"theme":"dark","later":1}'));
    expect(settings.content).toEqual({ ...DEFAULT_SETTINGS, theme: 'dark', later: 1 });
  });

  it.each([
    '',
    '\0\0\0',
    '{"version":1,"ta',
    'null',
    '[]',
    '{}',
    '{"version":1,"tabs":[{}]}',
    '{"version":1,"theme":3}',
  ])('%j is set aside', (text) => {
    const settings = loadSettings(profile(text));
    settings.save();
    expect(settings.content).toEqual(DEFAULT_SETTINGS);
    expect(settings.problem.kind).toBe('damaged');
    expect(readFileSync(settings.problem.file, 'utf8')).toBe(text);
  });

  it('lose a password in a mistyped address at once, and nothing else', () => {
    const stored = (login) => {
      const source = { locations: [`iotbd://${login}@host`], timeZone: 'UTC' };
      const recent = [source, { locations: [`/home/anna/iotdb:/${login}@host:6667`] }, { locations: ['/a/b:c@d.csv'] }];
      const connections = [{ name: `iotdb://${login}@host`, location: `iotdb://${login}@host` }];
      return { ...DEFAULT_SETTINGS, version: 1, tabs: [{ source, selection: { form: 'wide' } }], recent, connections };
    };
    const folder = profile(JSON.stringify(stored('root:sesame')));
    expect({ version: 1, ...loadSettings(folder).content }).toEqual(stored('root'));
    expect(JSON.parse(readFileSync(path.join(folder, 'settings.json'), 'utf8'))).toEqual(stored('root'));
  });

  it('of a newer version are never written over', () => {
    const text = '{"version":2,"tabs":"another shape"}';
    const settings = loadSettings(profile(text));
    settings.update({ theme: 'dark' });
    settings.save();
    expect(settings.problem.kind).toBe('newer');
    expect(readFileSync(settings.problem.file, 'utf8')).toBe(text);
  });
});

describe('passwords', () => {
  const ADDRESS = 'iotdb://root@host:6667';
  const scramble = (bytes) => bytes.map((byte) => byte ^ 0x55);
  const keyStore = (backend) => ({
    getSelectedStorageBackend: () => backend,
    isEncryptionAvailable: () => true,
    encryptString: (text) => scramble(Buffer.from(text)),
    decryptString: (bytes) => scramble(bytes).toString(),
  });

  it('are stored only as the key store encrypted them, until forgotten', () => {
    const folder = profile();
    const reopened = () => new Secrets(folder, keyStore('gnome_libsecret'));
    reopened().set(ADDRESS, 'sesame', true);
    const { encrypted } = JSON.parse(readFileSync(path.join(folder, 'secrets.json'), 'utf8'));
    expect(encrypted).toEqual({ [ADDRESS]: scramble(Buffer.from('sesame')).toString('base64') });
    expect(reopened().get(ADDRESS)).toBe('sesame');
    reopened().forget(ADDRESS);
    expect(reopened().get(ADDRESS)).toBeUndefined();
  });

  it.each([
    ['basic_text', true],
    ['gnome_libsecret', false],
  ])('stay in memory with %s and remember %s', (backend, remember) => {
    const folder = profile();
    const secrets = new Secrets(folder, keyStore(backend));
    secrets.set(ADDRESS, 'sesame', remember);
    expect(secrets.get(ADDRESS)).toBe('sesame');
    expect(existsSync(path.join(folder, 'secrets.json'))).toBe(false);
  });
});
