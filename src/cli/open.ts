import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { constants } from 'node:os';
import path from 'node:path';
import { messageOf } from '../core/model/errors';
import { bundledFile } from '../core/storage/bundle';
import { commandError } from '../commands/errors';

function appFolder(): string {
  for (let folder = bundledFile('.'); folder !== path.dirname(folder); folder = path.dirname(folder))
    if (existsSync(path.join(folder, 'out/main/index.js'))) return folder;
  throw commandError('not-found', 'The window has not been built; run "npm run build" first.');
}

async function windowCommand(): Promise<{ executable: string; args: string[] }> {
  // In a packaged app, the command line runs on the app's own Electron.
  if (process.versions.electron)
    return { executable: process.execPath, args: process.getuid?.() === 0 ? ['--no-sandbox'] : [] };
  const root = appFolder();
  const { electronCommand } = await import('../../scripts/electron.mjs');
  return electronCommand(root).catch((cause: unknown) => {
    throw commandError('io', messageOf(cause), { cause });
  });
}

/** Shows the window, and resolves with its exit code when it closes. */
export async function openWindow(sources: string[], electronArgs: string[]): Promise<number> {
  const { ELECTRON_RUN_AS_NODE, ...env } = process.env;
  const headless = electronArgs.some((arg) => arg.includes('headless'));
  if (process.platform === 'linux' && !env.DISPLAY && !env.WAYLAND_DISPLAY && !headless)
    throw commandError(
      'io',
      'There is no display to show the window on; "tidescope --help" lists what works without one.',
    );
  const { executable, args } = await windowCommand();
  const child = spawn(executable, [...args, ...electronArgs, '--', ...sources], { env, stdio: 'inherit' });
  for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, () => child.kill(signal));
  // Windows reports a closed console as SIGHUP, but cannot send that signal.
  process.on('SIGHUP', () => child.kill(process.platform === 'win32' ? 'SIGTERM' : 'SIGHUP'));
  return new Promise((resolve, reject) => {
    child.on('error', (cause) => reject(commandError('io', `Electron did not start: ${cause.message}.`, { cause })));
    child.on('exit', (code, signal) => resolve(code ?? 128 + constants.signals[signal!]));
  });
}
