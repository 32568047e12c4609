import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterAll } from 'vitest';

export const fixture = (...parts) => path.resolve(import.meta.dirname, '../fixtures', ...parts);

/** A folder that is removed after the test file. Call it at the top level. */
export function scratchFolder() {
  const folder = mkdtempSync(path.join(tmpdir(), 'tidescope-test-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
