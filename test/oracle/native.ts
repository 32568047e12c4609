// Apache's C++ TsFile library and pyarrow, for tests. Suites that use them start with skipIf(lacks('python')).
import { execFile } from 'node:child_process';
import path from 'node:path';
import { promisify } from 'node:util';
import { pythonWith } from '../../scripts/cache.mjs';
import { parseRows } from '../support/rows';

/** Runs a verb of native.py, and returns one answer for each operand. */
export async function native(verb, operands) {
  const script = path.join(import.meta.dirname, 'native.py');
  const python = pythonWith('tsfile==2.5.0', 'pyarrow==21.0.0');
  return parseRows(
    (await promisify(execFile)(python, ['-B', script, verb, ...operands], { maxBuffer: 2 ** 29 })).stdout,
  );
}
