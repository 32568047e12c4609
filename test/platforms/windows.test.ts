// Our handling of files under the rules of Windows: `path.win32`, and a disk that ignores case and guards open files.
import { afterAll, describe, expect, it, vi } from 'vitest';
import { withoutShell } from '../../scripts/npm.mjs';
import { formatAt, schemeOf } from '../../src/core/model/kinds';
import { looksLikeLogin } from '../../src/core/model/passwords';
import { createTask } from '../../src/core/model/task';
import { resolveAliases } from '../../src/core/storage/aliases';
import { Draft } from '../../src/core/storage/draft';
import { findFiles } from '../../src/core/storage/find-files';
import { fileError, localStorage } from '../../src/core/storage/local';
import { discover } from '../../src/core/tsfile/dataset/discover';
import { locationsOf } from '../../src/main/locations';
import { loadSettings } from '../../src/main/settings';
import { locationFor } from '../../src/renderer/export/target';
import { disk, syncFunctions } from './windows-disk';

vi.mock('node:path', async () => ({ default: (await import('./windows-disk')).path }));
vi.mock('node:fs', async () => (await import('./windows-disk')).syncFunctions);
vi.mock('node:fs/promises', async () => ({ default: (await import('./windows-disk')).promisedFunctions }));
// The waits between attempts pass at once.
vi.mock('node:timers/promises', () => ({ setTimeout: async () => {} }));

afterAll(disk.remove);

const found = async (...locations: string[]) =>
  (await findFiles(localStorage, locations, createTask())).map(({ location }) => location);

async function beginDraft(target: string, { sources = [] as string[], ...options } = {}) {
  const spelled = await resolveAliases(sources, localStorage, target);
  return Draft.begin(localStorage, target, { force: true, sources: spelled, ...options });
}

async function write(target: string, options = {}) {
  const draft = await beginDraft(target, options);
  await (await draft.create()).write(Buffer.from('new'));
  await draft.publish().catch(async (error) => {
    await draft.abort();
    throw error;
  });
}

/** Opens a file as another program would, and returns the way to close it. */
function openElsewhere(file: string): () => void {
  const descriptor = syncFunctions.openSync(file, 'r');
  return () => syncFunctions.closeSync(descriptor);
}

describe('a location', () => {
  it.each(['C:\\a', 'C:a', 'c://a', '\\\\pc\\data', '\\\\?\\C:\\a', 'C:\\Users\\ann@plant.example\\logs'])(
    '%s is neither an address nor a login',
    (location) => expect([schemeOf(location), looksLikeLogin(location)]).toEqual([undefined, false]),
  );

  it('is made absolute from the arguments of the app', () => {
    const argv = ['Tidescope.exe', 'a.csv', '--', '\\b.csv', 'D:/c.csv', '\\\\pc\\data\\d.csv', 'hdfs://h/e'];
    expect(locationsOf(argv, 'E:\\here', 'C:\\app')).toEqual([
      'E:\\here\\a.csv',
      'E:\\b.csv',
      'D:\\c.csv',
      '\\\\pc\\data\\d.csv',
      'hdfs://h/e',
    ]);
  });

  it('keeps its format with the backslash that completion adds to a folder', () => {
    expect(formatAt('.\\day.parquet\\')?.kind).toBe('parquet');
    expect(locationFor('C:\\out\\day.tsfile\\', 'csv')).toBe('C:\\out\\day.csv');
  });
});

describe('finding files', () => {
  it.each([
    ['C:\\data\\*.csv', ['C:\\data\\B.CSV', 'C:\\data\\a.csv']],
    ['c:/data\\a.*', ['c:\\data\\a.csv']],
    ['C:a*', ['C:a.csv']],
    ['C:\\data\\**\\c.csv', ['C:\\data\\run [1]\\c.csv']],
    ['C:\\data\\run [1]\\*', ['C:\\data\\run [1]\\c.csv']],
    ['C:\\data\\r* [[]1]\\c.csv', ['C:\\data\\run [1]\\c.csv']],
    ['\\\\pc\\data\\{a,x}.csv', ['\\\\pc\\data\\a.csv']],
    ['\\\\?\\C:\\data\\a*', ['\\\\?\\C:\\data\\a.csv']],
    ['C:\\*.csv', ['C:\\another.csv']],
  ])('expands %s', async (glob, expected) => {
    disk.reset('C:\\another.csv', 'C:\\data\\a.csv', 'C:\\data\\B.CSV', 'C:\\data\\run [1]\\c.csv');
    expect(await found(glob)).toEqual(expected);
  });

  it('reads a file once that is named in two spellings', async () => {
    disk.reset('C:\\data\\a.csv');
    expect(await found('C:\\data\\a.csv', 'c:/DATA/A.CSV', 'a.csv')).toEqual(['C:\\data\\a.csv']);
  });

  it('leaves out the recycle bin, and what Windows and Excel keep for themselves', async () => {
    const litter = ['$RECYCLE.BIN\\$R1.xlsx', 'System Volume Information\\x', '~$a.xlsx', 'Thumbs.db', 'desktop.ini'];
    disk.reset('C:\\a.xlsx', ...litter.map((name) => `C:\\${name}`));
    expect(await found('C:\\')).toEqual(['C:\\a.xlsx']);
    expect(await found('C:\\**\\*.xlsx')).toEqual(['C:\\a.xlsx']);
  });

  it('gives the files of a data directory their database and precedence, however it is typed', async () => {
    const [late, early] = ['unsequence\\db\\1\\0\\1-1-0-0.tsfile', 'sequence\\db\\1\\0\\2-2-0-0.tsfile'];
    disk.reset(`C:\\data\\${late}`, `C:\\data\\${late}.mods2`, `C:\\data\\${early}`);
    const files = await discover(localStorage, ['c:/DATA/UNSEQUENCE', 'Sequence'], createTask());
    expect(files.map(({ name, database }) => `${database} ${name}`)).toEqual([
      'db 2-2-0-0.tsfile',
      'db 1-1-0-0.tsfile',
    ]);
    expect((await files[1].mods())?.name).toBe('1-1-0-0.tsfile.mods2');
  });
});

describe('a target', () => {
  it.each(['c:\\DATA\\A.csv', '\\\\pc\\data\\a.csv', '\\\\?\\C:\\data\\a.csv'])('%s is the source', async (target) => {
    disk.reset('C:\\data\\a.csv');
    await expect(write(target, { sources: ['C:\\data\\a.csv'] })).rejects.toThrow('it is the source');
    expect(disk.read('C:\\data\\a.csv')).toBe('C:\\data\\a.csv');
  });

  it('holds the source, which was opened through a share', async () => {
    disk.reset('C:\\data\\part-00000.tsfile');
    const options = { sources: ['\\\\pc\\data\\part-00000.tsfile'], partExtension: 'tsfile' };
    await expect(write('C:\\DATA', options)).rejects.toThrow('it holds the source');
  });

  it('may be a hard link to the source, which stays as it is', async () => {
    disk.reset('C:\\data\\a.csv');
    disk.link('C:\\data\\a.csv', 'C:\\a.csv');
    await write('C:\\a.csv', { sources: ['C:\\data\\a.csv'] });
    expect([disk.read('C:\\a.csv'), disk.read('C:\\data\\a.csv')]).toEqual(['new', 'C:\\data\\a.csv']);
  });

  it.each([
    ['at 12:00.csv', 'Windows allows no : in a name'],
    ['what?\\a.csv', 'Windows allows no ? in a name'],
    ['AUX.csv', 'Windows keeps the name AUX for a device'],
    ['new \\a.csv', 'Windows allows no dot or space at the end of a name'],
  ])('%s is refused before anything is written', async (target, reason) => {
    disk.reset('C:\\data\\auxiliary.csv');
    await expect(write(target)).rejects.toThrow(`Cannot write ${target}: ${reason}.`);
    await write('\\\\?\\C:\\data\\auxiliary.csv');
    expect(disk.list('C:\\data')).toEqual(['auxiliary.csv']);
  });

  it('is not open while a library writes it', async () => {
    disk.reset();
    const draft = await beginDraft('a.parquet');
    const wasOpen = await draft.writeByPath(async (file) => {
      syncFunctions['writeFileSync'](file, 'rows');
      return disk.isOpen(file);
    });
    await draft.publish();
    expect([wasOpen, draft.bytes, disk.read('a.parquet')]).toEqual([false, 4, 'rows']);
  });
});

describe('a file that is open', () => {
  it.each([
    ['a.csv', 'a.csv', {}],
    ['parts', 'parts\\part-00000.tsfile', { partExtension: 'tsfile' }],
  ])('keeps %s from being replaced, until it is closed', async (target, file, options) => {
    disk.reset(file);
    const close = openElsewhere(file);
    await expect(write(target, options)).rejects.toThrow(`${target}: it is open in another program`);
    expect([disk.list('C:\\data'), disk.read(file)]).toEqual([[target], file]);
    disk.onRefusal = close;
    await write(target, options);
    expect([disk.list('C:\\data'), disk.read(file)]).toEqual([[target], 'new']);
  });

  it('only delays the saving of settings', () => {
    disk.reset();
    const settings = loadSettings('C:\\profile');
    settings.save();
    disk.onRefusal = openElsewhere('C:\\profile\\settings.json');
    settings.update({ theme: 'dark' });
    settings.save();
    expect(loadSettings('C:\\profile').content.theme).toBe('dark');
  });

  it('is closed by us while we do not read it', async () => {
    disk.reset('a.csv');
    vi.useFakeTimers();
    const file = await localStorage.open('a.csv');
    expect(disk.isOpen('a.csv')).toBe(true);
    vi.runAllTimers();
    vi.useRealTimers();
    expect(disk.isOpen('a.csv')).toBe(false);
    expect(Buffer.from(await file.read(0, 5)).toString()).toBe('a.csv');
    await file.close();
  });

  it('is named as the cause when its program lets nobody read it', () => {
    expect(fileError('open', 'a.csv', { code: 'EBUSY' }).message).toMatch(/^Cannot open a.csv: another program/);
  });
});

it('starts npx without a shell, so that arguments keep their spaces', () => {
  vi.stubEnv('npm_execpath', 'C:\\Program Files\\npm\\bin\\npm-cli.js');
  const command = withoutShell(['npx', 'vitest', '-t', 'a & b']);
  vi.unstubAllEnvs();
  expect(command).toEqual([process.execPath, 'C:\\Program Files\\npm\\bin\\npx-cli.js', 'vitest', '-t', 'a & b']);
});
