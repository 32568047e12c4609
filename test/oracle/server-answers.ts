// Apache's Python client for IoTDB, for tests. Suites that use it start with skipIf(lacks('python')).
import { execFile } from 'node:child_process';
import path from 'node:path';
import { promisify } from 'node:util';
import { pythonWith } from '../../scripts/cache.mjs';

/** The sorted rows of each statement, by the statement. Without a database they run in the tree model. */
export async function serverAnswers(port, database, statements) {
  const script = path.join(import.meta.dirname, 'server_answers.py');
  const command = ['-B', script, String(port), database ?? '', ...statements];
  const { stdout } = await promisify(execFile)(pythonWith('apache-iotdb==2.0.11'), command);
  const lines = stdout.trim().split('\n');
  return Object.fromEntries(statements.map((statement, at) => [statement, JSON.parse(lines[at])]));
}
