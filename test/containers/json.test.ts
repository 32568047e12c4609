import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { read } from '../export/support';
import { scratchFiles } from '../flat/support';
import { tidescope } from '../support/cli';

const { file, folder } = scratchFiles();
const readSaved = (content, name = 'log.jsonl') => read(file(content, name), { selection: { form: 'rows' } });

describe('JSON records', () => {
  it('keep every digit, and what is nested as JSON text', async () => {
    const { rows, types } = await readSaved([
      '\uFEFF{"time":1,"n":9223372036854775807,"x":NaN,"deep":{ "a" : [1, 9007199254740993, "b c"] },"code":"007"}',
      '',
      '{"code":"a\\n\\"\\u00e9\\ud83d\\ude00","x":-Infinity,"time":2,"n":-9007199254740993}',
    ]);
    expect(types).toEqual({ time: 'TIMESTAMP', n: 'INT64', x: 'DOUBLE', deep: 'TEXT', code: 'TEXT' });
    expect(rows).toEqual([
      { time: 1, n: 9223372036854775807n, x: 'NaN', deep: '{"a":[1,9007199254740993,"b c"]}', code: '007' },
      { time: 2, n: -9007199254740993n, x: '-Infinity', deep: null, code: 'a\n"é😀' },
    ]);
  });

  it.each([
    ['an array on one line', (records) => JSON.stringify(records), 'log.json'],
    ['an indented array', (records) => JSON.stringify(records, null, 2), 'log.json'],
    ['lines', (records) => records.map((record) => JSON.stringify(record)), 'log.json'],
    ['indented objects', (records) => records.map((record) => JSON.stringify(record, null, 1)), 'log.jsonl'],
  ])('are read across pieces from %s, with a key that comes last', async (_, spell, name) => {
    const records = Array.from({ length: 8000 }, (_, time) => ({ time, note: `温度 "${time}" ${'x'.repeat(300)}` }));
    records.at(-1).late = true;
    const { rows, notices } = await readSaved(spell(records), name);
    expect(rows).toEqual(records.map((record) => ({ late: null, ...record })));
    expect(notices).toBe('');
  });

  it('have the values that JSON.parse finds', () =>
    fc.assert(
      fc.asyncProperty(fc.array(fc.jsonValue({ stringUnit: 'grapheme' }), { minLength: 2 }), async (values) => {
        const { rows } = await readSaved(values.map((value, time) => JSON.stringify({ time, list: [value] })));
        expect(rows.map(({ list }) => list)).toEqual(values.map((value) => JSON.stringify([value])));
      }),
      { seed: 17, numRuns: 15 },
    ));

  it('take the last of a repeated key, with a warning', async () => {
    const { rows, notices } = await readSaved(['{"time":1,"v":1}', '{"time":2,"v":2,"v":3}']);
    expect(rows.at(-1)).toEqual({ time: 2, v: 3 });
    expect(notices).toMatch(/Line 2 .*"v" twice/);
  });

  it.each([
    [['{"time":1,"v":1}', '', '{"time":2,"v":1.2.3}'], /^Line 3 of log.jsonl .*expected a comma/],
    [['{"time":1,"v":1}', '{"time":2,', '{"time":3,"v":1}'], /^Line 2 .* goes wrong on line 3/],
    [['{"time":1,"v":"open', '{"time":2}'], /^Line 1 .*closing quote/],
    [['{"time":1,"v":"\\x"}'], /^Line 1 .*an escape/],
    [['[[1,2],[3,4]]'], /^Line 1 .*expected an object/],
    [['[{"time":1} {"time":2}]'], /^Line 1 .*expected a comma/],
    [[`{"v":${'['.repeat(100_000)}`], /at most 500 levels/],
    [['{"time":1,"v":"a\\nb\\nc"}', '', '{"time":2}', '{"time":3}', '{"time":"soon"}'], /^Line 5 .*"soon"/],
    [['[', '{', '"time":1', '},', '{', '"time":2', '},', '{', '"time":"soon"', '}]'], /^Line 8 .*"soon"/],
    [Buffer.from([...Buffer.from('{"v":"温度温度"}\n{"v":"a'), 0xff, ...Buffer.from('"}\n')]), /^Line 2 .*not UTF-8/],
    [['[]'], /is empty/],
  ])('refuse what is wrong, at its line (%#)', (content, message) =>
    expect(readSaved(content)).rejects.toThrow(message),
  );

  it.each([
    ['{"time":1,"v":5}\n{"time":2,"v":6', /Line 2 .*cut short/],
    ['{"time":1,"v":5}\n{"time":2,"v":"a\n', /Line 2 .*cut short/],
    ['[{"time":1,"v":5},\n', /before its array is closed/],
  ])('count an end that is cut short as a loss (%#)', async (content, message) => {
    const { code, stdout, stderr } = await tidescope(['query', file(content, 'a.json'), '--format', 'csv']);
    expect([code, stdout]).toEqual([1, 'time,root.a.v\n1,5\n']);
    expect(stderr).toMatch(message);
  });

  it('are never taken for a row of units', async () => {
    const records = ['{"time":null,"v":"kg"}', '{"time":1,"v":5}', '{"time":2,"v":6}'];
    expect((await readSaved(records)).rows).toHaveLength(3);
  });

  it('have the keys of all their files', async () => {
    const source = folder({ 'a.jsonl': ['{"time":1,"v":1}'], 'b.jsonl': ['{"time":2,"w":2}'] });
    expect((await read(source, { selection: { form: 'rows' } })).rows).toEqual([
      { time: 1, v: 1, w: null },
      { time: 2, v: null, w: 2 },
    ]);
  });
});
