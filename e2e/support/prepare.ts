// Finds Electron once, downloading it if need be, outside any test's time limit.
import path from 'node:path';
import { electronCommand } from '../../scripts/electron.mjs';

export default async function prepare() {
  const command = await electronCommand(path.resolve(import.meta.dirname, '../..'));
  process.env.TIDESCOPE_E2E_COMMAND = JSON.stringify(command);
  // Tests that package the app or start `tidescope open` then use the same Electron, and try no download again.
  if (command.isFallback) process.env.TIDESCOPE_ELECTRON = 'fallback';
}
