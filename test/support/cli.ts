import { spawn } from 'node:child_process';
import path from 'node:path';
import { expect, inject } from 'vitest';
import { parseRows } from './rows';

export const cliPath = () => path.join(inject('bundle'), 'cli.js');

/** Runs the real command line, with any `input`. Resolves with its exit code and output, whether it failed or not. */
export function tidescope(args, { input, ...options } = {}) {
  const child = spawn(process.execPath, [cliPath(), ...args], {
    ...options,
    env: { ...process.env, ...options.env },
    stdio: [input ? 'pipe' : 'ignore', 'pipe', 'pipe'],
  });
  child.stdin?.end(input);
  const out = [];
  const err = [];
  child.stdout.on('data', (bytes) => out.push(bytes));
  child.stderr.on('data', (bytes) => err.push(bytes));
  return new Promise((resolve, reject) => {
    child.on('error', reject);
    child.on('close', (code) => {
      const bytes = Buffer.concat(out);
      resolve({ code, bytes, stdout: bytes.toString(), stderr: Buffer.concat(err).toString() });
    });
  });
}

/** The rows of `tidescope query ...args`, which must succeed. */
export async function queryRows(...args) {
  const { code, stdout, stderr } = await tidescope(['query', ...args, '--format', 'jsonl']);
  expect(code, stderr).toBe(0);
  return parseRows(stdout);
}
