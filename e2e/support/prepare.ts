// Finds Electron once, downloading it if need be, outside any test's time limit.
import path from 'node:path';
import { electronCommand } from '../../scripts/electron.mjs';

export default async function prepare() {
  process.env.TIDESCOPE_E2E_COMMAND = JSON.stringify(await electronCommand(path.resolve(import.meta.dirname, '../..')));
}
