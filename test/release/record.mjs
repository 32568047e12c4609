// node test/release/record.mjs RELEASE: runs the cases of cases.json that have no outcome yet on the built checkout
// RELEASE, and writes the outcomes into that file.
import { execFile } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import path from 'node:path';
import { CASES_FILE, layOutInputs, readCases, runStep } from './replay.mjs';

const [release] = process.argv.slice(2);
if (!release) throw new Error('Give the folder of a built checkout of the release.');
const cli = realpathSync(path.join(release, 'dist/cli.js'));

function releasedTidescope(args, { cwd, env }) {
  const options = { cwd, env: { ...process.env, ...env }, encoding: 'buffer' };
  return new Promise((resolve) => {
    execFile(process.execPath, [cli, ...args], options, (error, bytes, stderr) =>
      resolve({ code: error ? error.code : 0, bytes, stderr: stderr.toString() }),
    );
  });
}

const cases = readCases();
const waiting = Object.values(cases).filter((steps) => steps.some((step) => !step.stdout));
const folder = realpathSync(mkdtempSync(path.join(tmpdir(), 'tidescope-record-')));

async function recordWaitingCases() {
  while (waiting.length) {
    const steps = waiting.shift();
    for (const [index, step] of steps.entries()) steps[index] = await runStep(step, folder, releasedTidescope);
  }
}

try {
  layOutInputs(folder);
  await Promise.all(Array.from({ length: 2 * availableParallelism() }, recordWaitingCases));
  writeFileSync(CASES_FILE, `${JSON.stringify(cases, null, 2)}\n`);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
