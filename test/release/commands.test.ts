// Commands print today what they printed in release 0.1.0. See README.md in this folder.
import { realpathSync } from 'node:fs';
import { beforeAll, it } from 'vitest';
import { tidescope } from '../support/cli';
import { scratchFolder } from '../support/files';
import { layOutInputs, readCases, runStep } from './replay.mjs';

const folder = realpathSync(scratchFolder());
beforeAll(() => layOutInputs(folder));

for (const [name, steps] of Object.entries(readCases())) {
  it.concurrent(name, async ({ expect }) => {
    for (const step of steps) expect(await runStep(step, folder, tidescope), step.run).toEqual(step);
  });
}
