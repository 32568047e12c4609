import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createRowFormatter } from '../../src/core/formats/text/row-format';
import { valueText } from '../../src/core/model/value-text';
import { batchOf, CLOCK, TIME } from '../export/support';
import { VALUES } from '../export/values';

function text(format, fields, rows, options = {}) {
  const formatter = createRowFormatter(format, fields, { ...CLOCK, zone: '+08:00' }, options);
  return Buffer.concat([formatter.header(), formatter.format(batchOf(fields, rows))]).toString();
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

  it.each(['INT32', 'INT64', 'FLOAT', 'DOUBLE'])('%s is spelled as on the screen', (type) => {
    const values = type.startsWith('INT') ? VALUES[type] : fc.oneof(VALUES[type], nearPowers, everyday);
    const fields = [{ name: 'v', type }];
    const rows = fc.sample(values, 60_000).map((value) => [value]);
    const [vector] = batchOf(fields, rows).vectors;
    const lines = text('csv', fields, rows).split('\n').slice(1, -1);
    expect(lines).toHaveLength(rows.length);
    expect(lines.filter((line, row) => line !== valueText(type, vector, row))).toEqual([]);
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
