// Tidescope as people get it: as a packaged app, and installed by npm outside the checkout.
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { chromium } from '@playwright/test';
import { execFile, execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import path from 'node:path';
import { promisify } from 'node:util';
import { expect, project, SAMPLE, test, tsfile } from './support/app';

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

test.describe.configure({ timeout: 600_000 });

test('the packaged app is hardened, has the command line, runs SQL and takes further files', async ({ folder }) => {
  test.skip(process.platform !== 'linux', 'It knows the layout of a Linux package only.');
  run(process.execPath, ['scripts/package.mjs', 'dir'], {
    cwd: project(),
    env: { ...process.env, TIDESCOPE_RELEASE_FOLDER: folder },
  });
  const unpacked = path.join(
    folder,
    readdirSync(folder).find((name) => name.endsWith('unpacked'))!,
  );
  const fuses = await getCurrentFuseWire(path.join(unpacked, 'tidescope-app'));
  const { RunAsNode, EnableNodeOptionsEnvironmentVariable, EnableNodeCliInspectArguments } = FuseV1Options;
  for (const fuse of [RunAsNode, EnableNodeOptionsEnvironmentVariable, EnableNodeCliInspectArguments])
    expect(fuses[fuse]).toBe(FUSE_OFF);

  const command = path.join(unpacked, 'resources/bin/tidescope');
  expectCommandLine(command, folder);
  await expectKerberos(command, folder);
  await withWindow(command, folder, async (page, openAnother) => {
    await page.getByRole('button', { name: 'SQL', exact: true }).click();
    await page.getByRole('textbox', { name: 'SQL' }).fill('select sum(time) * 2 as answer from tsfile_table');
    await page.keyboard.press('Control+Enter');
    await expect(page.getByRole('gridcell')).toHaveText(['42']);
    openAnother(SAMPLE);
    await expect(page.getByRole('grid')).toHaveAttribute('aria-rowcount', '10081');
  });
});

test('packaging fails, and takes no fallback, when the official Electron cannot be downloaded', async ({ folder }) => {
  const requests: string[] = [];
  const mirror = createServer((request, response) => {
    requests.push(request.url!);
    response.writeHead(404).end();
  });
  await once(mirror.listen(0, '127.0.0.1'), 'listening');
  const env = {
    ...process.env,
    TIDESCOPE_ELECTRON: undefined,
    TIDESCOPE_RELEASE_FOLDER: folder,
    ELECTRON_MIRROR: `http://127.0.0.1:${mirror.address().port}/`,
  };
  try {
    const packaging = promisify(execFile)(process.execPath, ['scripts/package.mjs', 'dir'], { cwd: project(), env });
    await expect(packaging).rejects.toThrow('404');
  } finally {
    mirror.close();
  }
  expect(requests).not.toEqual([]);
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
  await withWindow(command, folder, (page) => expect(page.getByRole('gridcell', { name: 'aaa' })).toBeVisible());
});
