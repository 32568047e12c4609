import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { pythonWith } from '../../scripts/cache.mjs';

export const pythonWithSheets = () => pythonWith('openpyxl==3.1.5', 'xlsxwriter==3.3.6');
/** The one that the other suites use, which has pandas. */
export const pythonWithPandas = () => pythonWith('tsfile==2.5.0', 'pyarrow==21.0.0');

/** Runs a verb of peers.py, and returns what it prints. */
export function peers(verb, ...args) {
  const python = verb === 'read_times' ? pythonWithPandas() : pythonWithSheets();
  const script = path.join(import.meta.dirname, 'peers.py');
  return JSON.parse(execFileSync(python, ['-B', script, verb, ...args]).toString());
}
