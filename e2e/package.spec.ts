// Tidescope as people get it: in the packages for Linux, and installed by npm outside the checkout.
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { chromium } from '@playwright/test';
import { execFile, execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';
import { hasProgram } from '../scripts/system-packages.mjs';
import { expect, project, SAMPLE, test, tidescope, tsfile } from './support/app';

const FUSE_OFF = '0'.charCodeAt(0);
const run = (program, args, options = {}) =>
  execFileSync(program, args, { encoding: 'utf8', stdio: 'pipe', ...options });

/** Converts and queries with no display; this loads DuckDB, a native compressor and worker threads. */
function expectCommandLine(command, folder) {
  const { DISPLAY, ...env } = process.env;
  const copy = path.join(folder, 'copy.tsfile');
  run(command, ['convert', SAMPLE, copy, '--compressor', 'SNAPPY'], { env });
  expect(
    run(command, ['query', copy, 'select count(*) as n from tsfile_table', '--partitions', '2', '--format', 'jsonl'], {
      env,
    }),
  ).toBe('{"n":10080}\n');
  expect(spawnSync(command, ['query', copy, '--form', 'tall'], { env }).status).toBe(2);
  expect(spawnSync(command, ['query', copy, 'select 1'], { env, encoding: 'utf8' }).stderr).toBe('');
}

/** Only the system's Kerberos library, once it has been loaded and called, can tell that there is no ticket. */
async function expectKerberos(command, folder) {
  const server = createServer((_, response) => response.writeHead(401, { 'WWW-Authenticate': 'Negotiate' }).end());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const config = path.join(folder, 'krb5.conf');
  writeFileSync(config, '[libdefaults]\ndns_lookup_kdc = false\ndns_canonicalize_hostname = false\n');
  const env = { ...process.env, KRB5_CONFIG: config, KRB5CCNAME: `FILE:${path.join(folder, 'no-tickets')}` };
  const asking = promisify(execFile)(command, ['info', `webhdfs://127.0.0.1:${server.address().port}/a`], { env });
  await expect(asking.finally(() => server.close())).rejects.toThrow('run kinit');
}

/** Runs `tidescope open` on the example, and attaches to its page over the debugging port. */
async function withWindow(command, folder, work) {
  const profile = `--user-data-dir=${path.join(folder, 'profile')}`;
  const env = { ...process.env, LANGUAGE: 'en_US' };
  const child = spawn(command, ['open', tsfile('v4-2.4.0-example'), profile, '--remote-debugging-port=0'], { env });
  const exited = once(child, 'exit');
  let log = '';
  child.stderr.on('data', (text) => (log += text));
  try {
    await expect.poll(() => log, { timeout: 120_000 }).toMatch(/ws:\/\/\S+\n/);
    const [context] = (await chromium.connectOverCDP(/ws:\/\/\S+/.exec(log)![0])).contexts();
    const page = context.pages()[0] ?? (await context.waitForEvent('page'));
    page.on('dialog', () => undefined);
    await expect(page.getByRole('grid')).toHaveAttribute('aria-rowcount', '7');
    await work(page, (file) => run(command, ['open', file, profile], { env }));
    await page.evaluate(() => void setTimeout(() => window.close()));
    expect(await exited).toEqual([0, null]);
  } finally {
    child.kill();
  }
}

/** Does the work with the address of a mirror that has no file, and a list of what was asked of it. */
async function withEmptyMirror(work) {
  const requests: string[] = [];
  const mirror = createServer((request, response) => {
    requests.push(request.url!);
    response.writeHead(404).end();
  });
  await once(mirror.listen(0, '127.0.0.1'), 'listening');
  return work(`http://127.0.0.1:${mirror.address().port}/`, requests).finally(() => mirror.close());
}

/** In tar's long listing, all is root's and readable by everyone, only the sandbox's helper is setuid, and nothing is spare. */
function expectInstallableByRoot(listing) {
  const unusual = listing
    .trimEnd()
    .split('\n')
    .filter((line) => !/^([-d]rwxr-xr-x|-rw-r--r--|lrwxrwxrwx) root\/root /.test(line));
  expect(unusual).toEqual([expect.stringMatching(/^-rwsr-xr-x root\/root .*\/chrome-sandbox$/)]);
  expect(listing.match(/.*(musl|darwin|win32|\.map$|\.cache$|\/dist\/library).*/gm)).toBeNull();
}

/** The Debian packages that a program, and the libraries and native modules below its folder, link to. */
function linkedPackages(program, scratch) {
  const app = path.dirname(program);
  const libraries = readdirSync(app, { recursive: true }).filter((name) => /\.(so|node)$/.test(name));
  // dpkg-shlibdeps runs only in the folder of a source package.
  mkdirSync(path.join(scratch, 'debian'));
  writeFileSync(path.join(scratch, 'debian/control'), '');
  const files = [program, ...libraries.map((name) => path.join(app, name))];
  const found = run('dpkg-shlibdeps', ['-O', '--ignore-missing-info', `-l${app}`, ...files], { cwd: scratch });
  return found.match(/\blib[^\s,]+/g)!;
}

test.describe.configure({ timeout: 600_000 });

test.describe('the packages for Linux', () => {
  test.skip(process.platform !== 'linux' || !hasProgram('dpkg-shlibdeps'), 'They need Linux; install dpkg-dev.');
  let release: string;
  let packaging: { code?: number; stderr: string };
  const made = (ending) =>
    path.join(
      release,
      readdirSync(release).find((name) => name.endsWith(ending))!,
    );

  // One run makes every target, as on a machine that cannot download the AppImage's tools, with the strictest umask.
  test.beforeAll(async () => {
    test.setTimeout(600_000);
    release = mkdtempSync(path.join(tmpdir(), 'tidescope-release-'));
    packaging = await withEmptyMirror((mirror) => {
      const env = {
        ...process.env,
        TIDESCOPE_RELEASE_FOLDER: release,
        TIDESCOPE_HOMEPAGE: undefined,
        ELECTRON_BUILDER_BINARIES_MIRROR: mirror,
        ELECTRON_BUILDER_CACHE: path.join(release, 'cache'),
      };
      const script = 'umask 077 && exec "$0" scripts/package.mjs';
      return promisify(execFile)('sh', ['-c', script, process.execPath], { cwd: project(), env }).catch((end) => end);
    });
  });
  test.afterAll(() => rmSync(release, { recursive: true, force: true }));

  test('a target that fails is named, and the others are made', () => {
    expect(packaging.stderr).toMatch(
      /\nMade .*linux-\w+(-fallback-electron)?\.tar\.gz .*\nMade .*\.deb .*\nCould not make AppImage.*404/,
    );
    expect(packaging.code).toBe(1);
    expect(readdirSync(release).filter((name) => name.startsWith('tidescope-'))).toHaveLength(2);
  });

  test('the .deb installs, depends on what it links to, tells the desktop its files, and leaves nothing', ({
    folder,
  }) => {
    const deb = made('.deb');
    expectInstallableByRoot(run('dpkg-deb', ['--contents', deb]));

    // dpkg keeps its records in this folder too, so the system is not changed.
    const root = path.join(folder, 'root');
    const at = (name) => path.join(root, name);
    for (const name of ['var/lib/dpkg/updates', 'etc/apparmor.d/abi']) mkdirSync(at(name), { recursive: true });
    for (const name of ['var/lib/dpkg/status', 'etc/apparmor.d/abi/4.0']) writeFileSync(at(name), '');
    const forces = '--force-not-root,script-chrootless,depends,bad-path,unsafe-io';
    const dpkg = (...args) => run('dpkg', [`--root=${root}`, `--log=${folder}/log`, forces, ...args]);
    dpkg('--install', deb);
    run('md5sum', ['--check', '--quiet', at('var/lib/dpkg/info/tidescope.md5sums')], { cwd: root });
    const installedSize = Number(run('dpkg-deb', ['--field', deb, 'Installed-Size']));
    expect(installedSize / parseInt(run('du', ['-sk', '--apparent-size', root]))).toBeCloseTo(1, 1);

    const read = (name) => readFileSync(at(name), 'utf8');
    const entry = read('usr/share/applications/tidescope.desktop');
    const [, program] = /^Exec=(\S+) %F$/m.exec(entry)!;
    expect(read('etc/apparmor.d/tidescope')).toContain(` ${program} `);
    expect(run(at(readlinkSync(at('usr/bin/tidescope'))), ['--version'])).toBe(tidescope('--version'));
    expect(read('usr/share/bash-completion/completions/tidescope')).toBe(tidescope('completion', 'bash'));
    expect(read('usr/share/icons/hicolor/scalable/apps/tidescope.svg')).toContain('<svg');
    for (const [licenses] of read('usr/share/doc/tidescope/copyright').matchAll(/\/opt\/\S+/g))
      expect(read(licenses)).toContain('Copyright');
    for (const name of ['@duckdb/node-api', 'react', 'zrender', '@fontsource-variable/inter'])
      expect(read('opt/Tidescope/resources/LICENSES.libraries.txt')).toContain(`= ${name} `);

    run('update-mime-database', [at('usr/share/mime')], { env: { ...process.env, PKGSYSTEM_ENABLE_FSYNC: '0' } });
    const types = /^MimeType=(.*);$/m.exec(entry)![1].split(';');
    const patterns = read('usr/share/mime/globs').split('\n');
    expect(patterns).toEqual(expect.arrayContaining([`${types[0]}:*.tsfile`, `${types[1]}:*.tidescope`]));
    expect(read('usr/share/mime/magic')).toContain(readFileSync(SAMPLE, 'latin1').slice(0, 7));
    rmSync(at('usr/share/mime'), { recursive: true });

    const depends = run('dpkg-deb', ['--field', deb, 'Depends']).split(/[\s,]+/);
    expect(depends).toEqual(expect.arrayContaining(linkedPackages(at(program), folder)));

    dpkg('--purge', 'tidescope');
    expect(readdirSync(root, { recursive: true }).filter((name) => /tidescope/i.test(name))).toEqual([]);
  });

  test('from the .tar.gz it is hardened, has the command line, runs SQL and takes further files', async ({
    folder,
  }) => {
    const tarball = made('.tar.gz');
    expectInstallableByRoot(run('tar', ['-xvvzf', tarball, '--no-same-permissions', '-C', folder]));
    expect(readdirSync(folder)).toEqual([path.basename(tarball, '.tar.gz')]);
    const unpacked = path.join(folder, readdirSync(folder)[0]);
    const fuses = await getCurrentFuseWire(path.join(unpacked, 'tidescope-app'));
    const { RunAsNode, EnableNodeOptionsEnvironmentVariable, EnableNodeCliInspectArguments } = FuseV1Options;
    for (const fuse of [RunAsNode, EnableNodeOptionsEnvironmentVariable, EnableNodeCliInspectArguments])
      expect(fuses[fuse]).toBe(FUSE_OFF);

    const command = path.join(unpacked, 'tidescope');
    expectCommandLine(command, folder);
    await expectKerberos(command, folder);
    await withWindow(command, folder, async (page, openAnother) => {
      await page.getByRole('button', { name: 'SQL', exact: true }).click();
      await page.getByRole('textbox', { name: 'SQL' }).fill('select sum(time) * 2 as answer from tsfile_table');
      await page.keyboard.press('Control+Enter');
      await expect(page.getByRole('gridcell')).toHaveText(['42']);
      openAnother(SAMPLE);
      await expect(page.getByRole('grid')).toHaveAttribute('aria-rowcount', '10081');

      const workspace = path.join(folder, '工作 区.tidescope');
      const tabs = [{ source: { locations: ['copy.tsfile'] }, selection: {} }];
      writeFileSync(workspace, JSON.stringify({ format: 'tidescope-workspace', version: 1, activeTab: 0, tabs }));
      openAnother(workspace);
      await expect(page.getByRole('tab', { name: 'copy.tsfile' })).toBeVisible();
    });
  });

  test('an ordinary user gets the sandbox, or is told what to do', async ({ folder }) => {
    test.skip(spawnSync('unshare', ['--user', 'true']).status !== 0, 'It needs user namespaces.');
    const command = path.join(made('unpacked'), 'resources/bin/tidescope');
    // In a user namespace of its own, even root is an ordinary user.
    const asUser = path.join(folder, 'as-user');
    writeFileSync(asUser, `#!/bin/sh\nexec unshare --map-user=1000 --map-group=1000 '${command}' "$@"`, {
      mode: 0o755,
    });
    await withWindow(asUser, folder, async (page) => {
      const session = await page.context().browser()!.newBrowserCDPSession();
      const { processInfo } = await session.send('SystemInfo.getProcessInfo');
      const { id } = processInfo.find(({ type }) => type === 'renderer')!;
      const status = (pid) => readFileSync(`/proc/${pid}/status`, 'utf8');
      const filters = (pid) => Number(/^Seccomp_filters:\s(\d+)/m.exec(status(pid))![1]);
      expect(filters(id)).toBeGreaterThan(filters('self'));
      expect(readlinkSync(`/proc/${id}/ns/net`)).not.toBe(readlinkSync('/proc/self/ns/net'));
    });

    // A user whom the namespace does not map can make no further one, as on a system that allows none.
    const args = ['--user', command, 'open', `--user-data-dir=${folder}/refused`];
    const refused = spawnSync('unshare', args, { cwd: folder, encoding: 'utf8', timeout: 60_000 });
    expect(refused.stderr).toContain(`sudo chmod 4755 "${made('unpacked')}/chrome-sandbox"`);
    expect(refused.status).toBeGreaterThan(0);
  });
});

test('packaging fails, and takes no fallback, when the official Electron cannot be downloaded', async ({ folder }) => {
  await withEmptyMirror(async (mirror, requests) => {
    const env = {
      ...process.env,
      TIDESCOPE_ELECTRON: undefined,
      TIDESCOPE_RELEASE_FOLDER: folder,
      ELECTRON_MIRROR: mirror,
    };
    const packaging = promisify(execFile)(process.execPath, ['scripts/package.mjs', 'dir'], { cwd: project(), env });
    await expect(packaging).rejects.toThrow('404');
    expect(requests).not.toEqual([]);
  });
  expect(readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('tidescope-app'))).toEqual([]);
});

test('installed from npm pack, it converts and queries without Electron, and opens the window', async ({ folder }) => {
  run('npm', ['pack', '--ignore-scripts', '--pack-destination', folder], { cwd: project() });
  const [tarball] = readdirSync(folder);
  writeFileSync(path.join(folder, 'package.json'), '{}');
  run('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', `./${tarball}`], { cwd: folder });
  expect(existsSync(path.join(folder, 'node_modules/electron'))).toBe(false);
  const command = path.join(folder, 'node_modules/.bin/tidescope');
  expectCommandLine(command, folder);
  await expectKerberos(command, folder);
  const program = `import { open } from 'tidescope';
    const source = await open('node_modules/tidescope/resources/plant.tsfile');
    for await (const batch of source.query({ sql: 'select count(*) as n from tsfile_table' })) console.log(batch.get(0).n);
    await source.close();`;
  writeFileSync(path.join(folder, 'count.mjs'), program);
  expect(run(process.execPath, ['count.mjs'], { cwd: folder, env: { ...process.env, FORCE_COLOR: '0' } })).toBe(
    '10080n\n',
  );
  await withWindow(command, folder, (page) => expect(page.getByRole('gridcell', { name: 'aaa' })).toBeVisible());
});
