// A package cannot run as plain Node, since that fuse is off. Its command line runs here, before Chromium needs a display.
import { app } from 'electron';
import { pathToFileURL } from 'node:url';
import { unpackedFile } from './app-files';

export async function runCommandLine(): Promise<void> {
  const entry = unpackedFile('dist/cli.js');
  process.argv = [process.execPath, entry, ...process.argv.slice(process.argv.indexOf('--') + 1)];
  await import(/* @vite-ignore */ pathToFileURL(entry).href);
  const code = Number(process.exitCode ?? 0);
  // This early, Electron ends without telling Node, whose listeners remove temporary files.
  process.emit('exit', code);
  app.exit(code);
}
