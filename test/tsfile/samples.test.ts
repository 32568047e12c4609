import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { checkFiles } from '../../src/core/tsfile/check';
import { fixture } from '../support/files';
import { expectRows, open, rowsOf, samplesIn } from './store';

const samples = [...samplesIn(fixture('tsfile')), ...samplesIn(fixture('datadir'))];

describe.each(samples)('$name', ({ file, table, expected }) => {
  it('gives the rows that its writer reads back, and checks as sound', async () => {
    const opened = await open(file);
    const rows = await rowsOf(opened, table);
    const report = await checkFiles(opened.store, opened.task);
    expect(opened.losses()).toEqual([]);
    expectRows(rows, expected(), path.basename(file));
    expect(report).toMatchObject({ damagedFiles: 0, damagedPages: 0 });
  });
});
