// Values against their page's minimum and maximum.
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { isWithin } from '../../src/core/kernels/decode';
import { fixedVector } from '../../src/core/model/vector';
import { checkFiles } from '../../src/core/tsfile/check';
import { Cursor } from '../../src/core/tsfile/cursor';
import { Damage } from '../../src/core/tsfile/damage';
import { expandLzo } from '../../src/core/tsfile/pages/lzo';
import { readChunkHeader, readPageHeader } from '../../src/core/tsfile/structure/headers';
import { tidescope } from '../support/cli';
import { fixture } from '../support/files';
import { open, openBytes, rowsOf } from './store';

const WIDTH = { INT32: 4, DATE: 4, FLOAT: 4, INT64: 8, TIMESTAMP: 8, DOUBLE: 8 };
const valuesOf = async (opened) =>
  (await rowsOf(opened, opened.store.catalog.tables[0]?.name)).map((row) => Object.values(row).at(-1));

/** The series of a file's first device. */
async function firstSeriesOf(bytes) {
  const { store } = await openBytes(bytes);
  return (await store.devicesOf(store.opened[0]))[0].listSeries();
}

/** The header of a series' first page. */
function firstPageOf(bytes, series) {
  const input = new Cursor(bytes).range(series.chunks()[0].offset);
  return readPageHeader(input, readChunkHeader(input, 4), 4);
}

describe.each(readdirSync(fixture('tsfile-cpp')).filter((name) => /^encoding-.*tsfile$/.test(name)))('%s', (name) => {
  it.each(['minimum', 'maximum'])('loses each page whose values pass its %s, and check finds it', async (bound) => {
    const bytes = readFileSync(fixture('tsfile-cpp', name));
    const series = await firstSeriesOf(bytes);
    const bounded = series.filter(({ type }) => type in WIDTH || type === 'STRING');
    for (const entry of bounded) {
      const { start, statistics } = firstPageOf(bytes, entry);
      if (entry.type === 'STRING') {
        const [minSize, maxSize] = [statistics.values.min, statistics.values.max].map((text) =>
          Buffer.byteLength(text),
        );
        if (bound === 'minimum') bytes.write('z', start - maxSize - 4 - minSize);
        else bytes.write('a', start - maxSize);
        continue;
      }
      // A header ends with the minimum, the maximum, the first and last value, and eight bytes of sum.
      const width = WIDTH[entry.type];
      const [min, max] = [start - 8 - 4 * width, start - 8 - 3 * width];
      const [from, to] = bound === 'minimum' ? [max, min] : [min, max];
      bytes.copy(bytes, to, from, from + width);
    }
    const opened = await openBytes(bytes);
    const rows = await rowsOf(opened);
    expect(opened.losses()).toHaveLength(bounded.length);
    for (const entry of bounded)
      expect(rows.filter((row) => row[`root.cpp.d.${entry.name}`] !== null)).toHaveLength(60);
    expect(await checkFiles(opened.store, opened.task)).toMatchObject({ damagedPages: bounded.length });
  });
});

it('finds a number out of bounds at any place, exactly, and takes neither NaN nor -0 for one', () => {
  const big = 2n ** 62n;
  for (let at = 0; at < 7; at++) {
    const integers = fixedVector('i64', new BigInt64Array(7).fill(big).fill(big + 1n, at, at + 1));
    expect([isWithin(integers, big, big), isWithin(integers, big, big + 1n)]).toEqual([false, true]);
    const floats = (odd) => fixedVector('f32', new Float32Array(7).fill(odd, at, at + 1));
    expect([-1e-30, -0, NaN].map((odd) => isWithin(floats(odd), 0, 0))).toEqual([false, true, true]);
  }
});

describe("SPRINTZ from Apache's C++ writer", () => {
  const INTEGERS = fixture('tsfile-cases', 'cpp-sprintz-int64.tsfile');

  it('is read with its own predictor', async () => {
    const opened = await open(INTEGERS);
    expect((await valuesOf(opened))[7]).toBe(951_000_000_000);
    expect(opened.notices).toEqual([]);
  });

  it('gives no rows where the writer garbled the values, and fails the check', async () => {
    const file = fixture('tsfile-cases', 'cpp-sprintz-double.tsfile');
    const opened = await open(file);
    expect(await valuesOf(opened)).toEqual([]);
    expect(opened.losses()).toEqual([expect.stringContaining('disagree with its statistics')]);
    expect(await tidescope(['check', file])).toMatchObject({ code: 1 });
  });

  it('comes with a warning where no statistics tell which library wrote it', async () => {
    const { dataEnd } = (await open(INTEGERS)).store.opened[0];
    const opened = await openBytes(readFileSync(INTEGERS).subarray(0, dataEnd + 1));
    await valuesOf(opened);
    expect(opened.notices.at(-1).message).toContain('no statistics left');
  });
});

describe('LZO', () => {
  it('is read', async () =>
    expect(await valuesOf(await open(fixture('tsfile-cases', 'cpp-lzo.tsfile')))).toEqual([0, 1, 2]));

  it('ends in bytes or in damage, whichever byte is changed', async () => {
    const bytes = readFileSync(fixture('tsfile-cpp', 'compressor-lzo-long.tsfile'));
    const { start, end, rawBytes } = firstPageOf(bytes, (await firstSeriesOf(bytes))[0]);
    for (let at = start; at < end; at += 3) {
      const changed = Uint8Array.from(bytes.subarray(start, end));
      changed[at - start] ^= at;
      try {
        expect(expandLzo(changed, rawBytes).length).toBeLessThanOrEqual(rawBytes);
      } catch (error) {
        expect(error).toBeInstanceOf(Damage);
      }
    }
  });
});
