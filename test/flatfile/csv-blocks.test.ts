// The fast ways through a large CSV file: the kernel's numbers, columns that are only checked, and reused buffers.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Kind } from '../../src/core/formats/csv/plan';
import { PlainRows } from '../../src/core/kernels/csv';
import { read } from '../export/support';
import { scratchFiles } from '../flat/support';

const { file } = scratchFiles();

/** What the kernel makes of a cell, or undefined if it leaves the cell to the slower parser. */
function kernelDouble(cell) {
  const column = { kind: Kind.Double, decimalMark: 0x2e, mayBeEmpty: true, isWanted: true };
  const rows = new PlainRows(Buffer.from(`${cell}\n`), { separator: 0x2c, newline: 0x0a }, [column], Buffer.alloc(256));
  rows.read(0, 0);
  return rows.count ? new Float64Array(rows.copyWantedColumns())[0] : undefined;
}

describe('the kernel', () => {
  it.each(['477.56000000000006', '-0.30000000000000004', '0.00012345678901234567', '12345678.123456789'])(
    'reads %s itself',
    (cell) => expect(kernelDouble(cell)).toBe(Number(cell)),
  );

  it('rounds long decimals as Number does', () => {
    const digits = (maxLength) => fc.stringMatching(new RegExp(`^[0-9]{1,${maxLength}}$`), { size: 'max' });
    const anyDigits = fc.tuple(digits(16), digits(24)).map(([whole, fraction]) => `${BigInt(whole)}.${fraction}`);
    const nearPowerOfTwo = fc
      .tuple(fc.integer({ min: -18, max: 48 }), fc.integer({ min: -400, max: 400 }))
      .map(([power, offset]) => {
        const [whole, fraction] = (2 ** power).toPrecision(18).split('.');
        const moved = String(BigInt(whole + fraction) + BigInt(offset)).padStart(fraction.length + 1, '0');
        return `${moved.slice(0, -fraction.length)}.${moved.slice(-fraction.length)}`;
      });
    const cells = fc.sample(fc.oneof(anyDigits, nearPowerOfTwo), 10_000);
    const taken = cells.filter((cell) => kernelDouble(cell) !== undefined);
    expect(taken.length).toBeGreaterThan(cells.length / 3);
    expect(taken.filter((cell) => kernelDouble(cell) !== Number(cell))).toEqual([]);
  });
});

describe('some columns of a file of many blocks', () => {
  const ROWS = 100_000;
  const line = (row) => `${row},${row / 7},note ${row},${row % 5 ? row : ''}`;
  const lines = ['time,long,note,gaps', ...Array.from({ length: ROWS }, (_, row) => line(row))];
  const ask = async (content, what) =>
    (await read(file(content), { selection: { form: 'rows' }, sql: `select ${what} from tsfile_table` })).rows;

  it('keep their values, texts and nulls', async () => {
    const sql = `count(*) filter (long = time / 7) as longs, count(gaps) as filled`;
    expect(await ask(lines, sql)).toEqual([{ longs: ROWS, filled: ROWS * 0.8 }]);
    expect(await ask(lines, `count(*) filter (note = 'note ' || time) as notes`)).toEqual([{ notes: ROWS }]);
  });

  it('are refused for a broken cell in another column', async () => {
    const broken = lines.with(90_000, '89999,1.5,"a"b,1');
    await expect(ask(broken, 'sum(gaps)')).rejects.toThrow(/line 90,?001/i);
  });
});
