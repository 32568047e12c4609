import { readdirSync, readFileSync } from 'node:fs';
import { afterEach, describe, expect, it } from 'vitest';
import { fromErrorRecord, TidescopeError, toErrorRecord } from '../../src/core/model/errors';
import { AREAS, replaceInMessage, SLOT, timeValue } from '../../src/core/model/message';
import { say as csv } from '../../src/core/model/messages/csv';
import { general } from '../../src/core/model/messages/general';
import { say as iotdb } from '../../src/core/model/messages/iotdb';
import { say as table } from '../../src/core/model/messages/table';
import { setLanguage } from '../../src/renderer/text/text';
import { findRemedy, word } from '../../src/renderer/text/word';

const FOLDER = 'src/core/model/messages';
const FORMATS = [
  'optional',
  'capital',
  'clause',
  'count',
  'time',
  'list',
  'and',
  'or',
  'choices',
  'clauses',
  'sentences',
];

const ALL = [...AREAS].flatMap(([area, entries]) =>
  Object.entries(entries).map(([name, wordings]) => ({ key: `${area}.${name}`, area, name, ...wordings })),
);
const keysWhere = (test) => ALL.filter(test).map(({ key }) => key);
/** Chinese has no plurals, so `{n|row|rows}` does not count. */
const slotsOf = (text) =>
  [...new Set([...text.matchAll(SLOT)].map(([slot]) => slot).filter((slot) => !slot.includes('|')))].sort().join();

afterEach(() => setLanguage('en'));

describe('every message', () => {
  it('is in an area that the window loads', () => {
    expect([...AREAS.keys()].map((area) => `${area}.ts`).sort()).toEqual(readdirSync(FOLDER).sort());
  });

  it('has the same slots in both languages of the window', () => {
    expect(keysWhere(({ en, window = en, zh }) => slotsOf(window) !== slotsOf(zh))).toEqual([]);
  });

  it('has only the kinds of slot that exist', () => {
    const isMistyped = (text) =>
      /[{}]/.test(text.replace(SLOT, '')) ||
      [...text.matchAll(SLOT)].some(([, , kind]) => kind && !FORMATS.includes(kind));
    expect(keysWhere(({ en, window = '', zh }) => [en, window, zh].some(isMistyped))).toEqual([]);
  });

  it('is translated, unless it has no words of its own', () => {
    const hasWords = (text) => /\b[a-z]{2,}/.test(text.replace(SLOT, '').replace(/^\w+ at /, ''));
    expect(keysWhere(({ en, zh }) => hasWords(en) && !/\p{Script=Han}|RPC|HTTP/u.test(zh))).toEqual([]);
  });

  it('names no flag in the window', () => {
    expect(keysWhere(({ en, window = en, zh }) => /--[a-z{]/.test(window + zh))).toEqual([]);
  });

  it('is used', () => {
    const sources = readdirSync('src', { recursive: true })
      .filter((file) => /\.tsx?$/.test(file))
      .map((file) => readFileSync(`src/${file}`, 'utf8'));
    const isUsed = ({ area, name }) =>
      sources.some((text) => text.includes(`messages/${area}'`) && new RegExp(`\\.${name}\\b`).test(text));
    expect(keysWhere((entry) => !isUsed(entry))).toEqual([]);
  });
});

describe('a message', () => {
  const doubt = csv.dayOrMonthFirst({ place: csv.line({ line: 2, name: 'a.csv' }), text: '"01/02/2024"' });

  it('names a flag on the command line, and a control in the window', () => {
    expect(doubt.text).toBe(
      'Line 2 of a.csv: "01/02/2024" could have the day or the month first; say which with --date-order dmy, mdy or ymd.',
    );
    expect(word(doubt)).toBe(
      'Line 2 of a.csv: "01/02/2024" could have the day or the month first; choose the date order.',
    );
    setLanguage('zh');
    expect(word(doubt)).toBe('a.csv 第 2 行："01/02/2024" 可能是日在前，也可能是月在前，请选择日期顺序。');
  });

  it('has the remedy of its cause', () => {
    expect(findRemedy(general.sentences({ parts: [general.cancelled(), doubt] }))).toBe('dateOrder');
    expect(findRemedy(general.cancelled())).toBeUndefined();
  });

  it("gives a time as an integer on the command line, and as a date on the tab's clock", () => {
    const stretch = iotdb.stretch({ device: 'd', from: timeValue(1500n), to: timeValue(2_000_000n, 'us') });
    expect(stretch.text).toBe('d from 1500 to 2000000');
    expect(word(stretch, { unit: 'ms', zone: '+08:00' })).toBe('d from 1970-01-01 08:00:01.500 to 1970-01-01 08:00:02');
  });

  it('joins a list as its language does, and takes values as they are', () => {
    const message = table.tablesAre({ names: ['$&', '{names:list}'] });
    expect(message.text).toBe('the tables are $&, {names:list}');
    setLanguage('zh');
    expect(word(message)).toBe('现有的表为 $&、{names:list}');
  });

  it('of another release is shown as it came', () => {
    expect(word({ key: 'later.message', values: {}, text: 'Something new.' })).toBe('Something new.');
  });

  it('can have a name replaced in all its values', () => {
    setLanguage('zh');
    const renamed = replaceInMessage(doubt, 'a.csv', 'b.csv');
    expect([renamed.text, word(renamed)]).toEqual(
      [doubt.text, word(doubt)].map((text) => text.replace('a.csv', 'b.csv')),
    );
  });

  it('survives JSON in an error, with its causes', () => {
    const thrown = new TidescopeError('ambiguous', doubt, { cause: new RangeError('the root') });
    const arrived = fromErrorRecord(JSON.parse(JSON.stringify(toErrorRecord(thrown))));
    expect(arrived).toMatchObject({ code: 'ambiguous', message: doubt.text, data: doubt });
    expect(arrived.cause).toMatchObject({ stack: thrown.stack, cause: { stack: thrown.cause.stack } });
  });
});
