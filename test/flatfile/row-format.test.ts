import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createRowFormatter } from '../../src/core/formats/text/row-format';
import { listTextStyles } from '../../src/core/formats/text/text-styles';
import { packFrame } from '../../src/core/model/frame';
import { valueText } from '../../src/core/model/value-text';
import { batchOf, CLOCK, TIME } from '../export/support';
import { VALUES } from '../export/values';

function text(format, fields, rows, options = {}) {
  const formatter = createRowFormatter(format, fields, { ...CLOCK, zone: '+08:00' }, options);
  return Buffer.concat([formatter.header(), formatter.format(packFrame([batchOf(fields, rows)]))]).toString();
}

describe('numbers', () => {
  const round = fc.tuple(
    fc.integer({ min: -8, max: 17 }),
    fc.integer({ min: -3, max: 3 }),
    fc.constantFrom(2 ** -23, 2 ** -52),
  );
  const nearPowers = round.map(([power, steps, step]) => 10 ** power * (1 + steps * step));
  const everyday = fc
    .tuple(fc.integer(), fc.integer({ min: -45, max: 25 }))
    .map(([digits, power]) => digits * 2 ** power);

  const decimals = fc
    .tuple(fc.bigInt(-(10n ** 17n), 10n ** 17n), fc.integer({ min: 1, max: 18 }), fc.nat(14))
    .map(([digits, length, scale]) => Number(`${String(digits).slice(0, length + 1)}e-${scale}`));
  const roundIntegers = fc
    .tuple(fc.integer({ min: -9, max: 9 }), fc.nat(18), fc.integer({ min: -1, max: 1 }))
    .map(([digit, power, step]) => BigInt(digit) * 10n ** BigInt(power) + BigInt(step));
  const floats = fc.oneof(nearPowers, everyday, decimals);
  const EXTRA = {
    INT32: roundIntegers.map((value) => Number(BigInt.asIntN(32, value))),
    INT64: roundIntegers,
    FLOAT: floats,
    DOUBLE: floats,
  };

  it.each(['INT32', 'INT64', 'FLOAT', 'DOUBLE'])('%s is spelled as on the screen', (type) => {
    const values = fc.oneof(VALUES[type], { arbitrary: EXTRA[type], weight: 3 });
    const fields = [{ name: 'v', type }];
    const rows = fc.sample(values, { numRuns: 60_000, seed: 1 }).map((value) => [value]);
    const [vector] = batchOf(fields, rows).vectors;
    const lines = text('csv', fields, rows).split('\n').slice(1, -1);
    expect(lines).toHaveLength(rows.length);
    expect(lines.filter((line, row) => line !== valueText(type, vector, row))).toEqual([]);
  });

  it('has the right digits for every four of them, in each place', () => {
    const values = Array.from({ length: 10_000 }, (_, four) => BigInt(four) * 1_0001_0001_0001n);
    const rows = values.map((value) => [value]);
    expect(text('csv', [{ name: 'v', type: 'INT64' }], rows)).toBe(`v\n${values.join('\n')}\n`);
  });
});

describe('text', () => {
  const fields = [TIME, { name: 'note', type: 'TEXT' }];
  const rows = [null, '', 'null', 'a,"b', '=1+1', 'ok'].map((note, time) => [time, note]);

  it.each([
    ['rfc', 'time,note\n0,\n1,""\n2,"null"\n3,"a,""b"\n4,=1+1\n5,ok\n'],
    ['excel', '\uFEFFtime,note\r\n0,\r\n1,""\r\n2,"null"\r\n3,"a,""b"\r\n4,"\'=1+1"\r\n5,ok\r\n'],
    ['iotdb', 'Time,note(TEXT)\r\n0,\r\n1,""\r\n2,"null"\r\n3,"a\\,"b"\r\n4,"=1+1"\r\n5,"ok"\r\n'],
  ])('in the %s dialect', (dialect, expected) => expect(text('csv', fields, rows, { dialect })).toBe(expected));

  it.each(['rfc', 'excel', 'iotdb', 'jsonl'])('is written as the style %s spells each cell', (name) => {
    const style = listTextStyles(',')[name];
    const columns = [
      { name: 'device', type: 'STRING', role: 'device' },
      { name: 'is running, or not', type: 'BOOLEAN' },
      { name: '备注', type: 'TEXT' },
    ];
    const words = fc.stringMatching(/^[tfnia ]?[a-z0-9 ._/:,-]{0,9}$/);
    const keywords = fc.constantFrom('infinity', 'Infinitya', 'none', 'N/A', 'False');
    const texts = fc.option(fc.oneof(VALUES.TEXT, words, keywords));
    const cells = fc.sample(fc.tuple(texts, fc.option(fc.boolean()), texts), { numRuns: 4000, seed: 1 });
    // These outgrow the kernels' memory, both as plain words and with escapes.
    cells.splice(2000, 0, ['a'.repeat(3e6), true, '温"'.repeat(1e6)]);
    const spell = (cell, field) => (typeof cell === 'string' ? style.text(cell, field) : String(cell ?? style.null));
    const lines = cells.map(
      (row) => row.map((cell, at) => style.before(columns[at], at) + spell(cell, columns[at])).join('') + style.lineEnd,
    );
    const written = name === 'jsonl' ? text(name, columns, cells) : text('csv', columns, cells, { dialect: name });
    expect(written === style.header(columns) + lines.join('')).toBe(true);
  });

  it('as JSON Lines', () => {
    const all = [TIME, ...['DOUBLE', 'DATE', 'BLOB', 'DECIMAL', 'TEXT'].map((type) => ({ name: type[1], type }))];
    expect(
      text('jsonl', all, [[5, -Infinity, 20240229, Uint8Array.of(0, 255), '1.50', Uint8Array.of(0x61, 0xff)]], {
        timeFormat: 'iso',
      }),
    ).toBe(
      '{"time":"1970-01-01T08:00:00.005+08:00","O":"-Infinity","A":"2024-02-29","L":"0x00ff","E":1.50,"E":"a\uFFFD"}\n',
    );
  });
});
