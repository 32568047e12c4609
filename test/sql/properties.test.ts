// Shortcuts through statistics must change no answer. The files are Apache's, overlap, and have deletions.
import fc from 'fast-check';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { createTask } from '../../src/core/model/task';
import { ALL_TIME } from '../../src/core/model/time';
import { runQuery } from '../../src/core/sql/query';
import { M4 } from '../../src/core/table/m4';
import { javaWrite, Plan } from '../oracle/oracle';
import { tableTexts, testEngine, viewOf } from '../support/engine';
import { scratchFolder } from '../support/files';
import { lacks } from '../support/requirements';

const engine = testEngine();
const folder = scratchFolder();
const task = createTask();
const DEVICES = ['root.p.loose', 'root.p.aligned'];
const COLUMNS = [
  'i|INT32|TS_2DIFF',
  'l|INT64|RLE',
  'f|FLOAT|GORILLA',
  'd|DOUBLE|PLAIN',
  'lossy|DOUBLE|TS_2DIFF',
  'b|BOOLEAN|RLE',
];
const BASE = 2n ** 53n;

function planOf(seed, start, end) {
  const plan = new Plan({ MaxNumberOfPointsInPage: 8 });
  for (const device of DEVICES)
    plan.device(
      device,
      COLUMNS.map((column) => `${column}|LZ4`),
      { aligned: device.endsWith('aligned') },
    );
  const noise = fc.sample(fc.noBias(fc.nat(99)), { seed, numRuns: 997 });
  let turn = 0;
  const roll = () => noise[turn++ % noise.length];
  for (let time = start; time < end; time++) {
    for (const device of DEVICES) {
      const level = (Math.floor(time / 16) % 10) + (roll() < 5 ? 1 : 0);
      const values = {
        i: level,
        l: BASE + BigInt(level),
        f: level + 0.1,
        d: roll() < 2 ? NaN : level / 2,
        lossy: level + 0.004,
        b: level > 4,
      };
      plan.row(device, time, Object.fromEntries(Object.entries(values).filter(() => roll() >= 15)));
    }
    if (time % 100 === 99) plan.flush();
  }
  return plan;
}

function predicates(form) {
  const named = (name) =>
    form === 'narrow' ? fc.constant(name) : fc.constantFrom(...DEVICES).map((device) => `"${device}.${name}"`);
  const level = fc.nat(10);
  const operands = [
    [fc.constant('time'), fc.nat(900)],
    [
      named('i'),
      fc.oneof(
        level,
        level.map((n) => n + 0.5),
      ),
    ],
    [named('l'), level.map((n) => BASE + BigInt(n))],
    [named('f'), level.chain((n) => fc.constantFrom(`float(${n}.1)`, `${n}.1`, `double(${n}.1)`))],
    [named('d'), fc.oneof(level, fc.constant("'nan'::double"))],
    [named('lossy'), level.chain((n) => fc.constantFrom(n, n + 0.002))],
    [named('b'), fc.boolean()],
    ...(form === 'narrow'
      ? [[fc.constant('device_name'), fc.constantFrom(...DEVICES, 'root.p.b').map((name) => `'${name}'`)]]
      : []),
  ];
  const leaf = fc.oneof(
    ...operands.flatMap(([column, value]) => [
      {
        weight: 4,
        arbitrary: fc
          .tuple(column, fc.constantFrom('=', '<>', '<', '<=', '>', '>='), value)
          .map((parts) => parts.join(' ')),
      },
      { weight: 1, arbitrary: fc.tuple(column, value, value).map(([c, a, b]) => `${c} between ${a} and ${b}`) },
      {
        weight: 1,
        arbitrary: fc
          .tuple(column, fc.array(value, { minLength: 1, maxLength: 8 }))
          .map(([c, list]) => `${c} in (${list})`),
      },
      {
        weight: 1,
        arbitrary: fc.tuple(column, fc.constantFrom('is null', 'is not null')).map((parts) => parts.join(' ')),
      },
    ]),
  );
  const combine = (inner) =>
    fc.oneof(
      inner,
      inner.map((term) => `not (${term})`),
      ...['and', 'or'].map((word) => fc.tuple(inner, inner).map(([a, b]) => `(${a}) ${word} (${b})`)),
    );
  return combine(combine(leaf));
}

describe.skipIf(lacks('java', 'maven', 'python'))('on overlapping files with deletions', () => {
  const { source } = viewOf(folder);
  const withSource = (work) => engine.withSource(source, task, work);

  beforeAll(async () => {
    const at = (kind, version) => path.join(folder, kind, 'root.p/0/0', `${version}-${version}-0-0.tsfile`);
    await javaWrite({
      [at('sequence', 1)]: planOf(1, 0, 500),
      [at('sequence', 2)]: planOf(2, 500, 900),
      [at('unsequence', 3)]: planOf(3, 250, 290),
    });
    const deletions = [
      'root.p.loose.i,99999999,100,140',
      'root.p.aligned.*,99999999,400,411',
      'root.p.*.d,99999999,20,20',
    ];
    writeFileSync(`${at('sequence', 1)}.mods`, deletions.map((line) => `DELETION,${line}\n`).join(''));
  });

  it.each(['wide', 'narrow'])('pruning changes no %s answer', (form) =>
    withSource(async (opened) => {
      const tables = [{ names: ['t'], open: () => opened.select({ form }, task) }];
      const answer = async (sql, prune) =>
        tableTexts(await runQuery(sql, tables, { clock: opened.info.clock, prune }, task));
      const selfJoin = (a, b) => `select count(*) from (from t where ${a}) join (from t where ${b}) using (time)`;
      const query = fc.oneof(
        { weight: 3, arbitrary: predicates(form).map((where) => `select * from t where ${where}`) },
        { weight: 1, arbitrary: predicates(form).map((where) => `select count(*), sum(time) from t where ${where}`) },
        { weight: 1, arbitrary: fc.tuple(predicates(form), predicates(form)).map((both) => selfJoin(...both)) },
      );
      await fc.assert(
        fc.asyncProperty(query, async (sql) => {
          expect(await answer(sql, true)).toEqual(await answer(sql, false));
        }),
        { numRuns: 60 },
      );
    }),
  );

  // Pages are counted for a whole opening, so each case has its own. Its queries read to the end: a join may stop a
  // scan early, and how far that scan had read ahead depends on timing.
  it.each([
    ['wide', '"root.p.aligned.i" > 8', 1],
    ['narrow', 'i > 8', 2],
    ['narrow', 'time between 600 and 700', 3],
  ])('pruning skips pages of the %s form where %s', (form, where, revision) =>
    engine.withSource({ ...source, revision }, task, async (opened) => {
      const { costs } = await opened.store(task);
      const tables = [{ names: ['t'], open: () => opened.select({ form }, task) }];
      async function countPages(prune) {
        const before = costs.pagesDecoded;
        await tableTexts(await runQuery(`from t where ${where}`, tables, { clock: opened.info.clock, prune }, task));
        return costs.pagesDecoded - before;
      }
      const pruned = await countPages(true);
      expect(pruned).toBeGreaterThan(0);
      expect(pruned).toBeLessThan((await countPages(false)) / 2);
    }),
  );

  it('M4 from statistics equals M4 from raw points', () =>
    withSource(async (opened) => {
      const { charts } = await opened.select({}, task);
      const { items } = await opened.children({ parent: '', search: 'root', offset: 0, limit: 99 }, task);
      // Statistics do not say when in its pixel an extreme was, so the pixels are compared.
      const pixels = ({ times, values }, { from, to }, width) => {
        const found = new Map();
        times.forEach((time, at) => {
          if (time < from || time > to || Number.isNaN(values[at])) return;
          const pixel = ((time - from) * BigInt(width)) / (to - from + 1n);
          found.set(pixel, [...(found.get(pixel) ?? []), values[at]]);
        });
        return [...found].map(([pixel, own]) => [pixel, own[0], Math.min(...own), Math.max(...own), own.at(-1)]);
      };
      await fc.assert(
        fc.asyncProperty(
          fc.constantFrom(...items),
          fc.bigInt(-50n, 500n),
          fc.bigInt(0n, 1000n),
          fc.integer({ min: 1, max: 40 }),
          async (node, from, length, width) => {
            const range = { from, to: from + length };
            const raw = new M4(node, range, width);
            for await (const { times, vectors } of charts.points(node.id, ALL_TIME, task))
              raw.addPoints(times, vectors[0]);
            const expected = raw.finish();
            const [actual] = (await charts.draw([node.id], range, width, task)).series;
            expect(pixels(actual, range, width)).toEqual(pixels(expected, range, width));
            const { mean, ...exact } = expected.summary;
            expect(actual.summary).toMatchObject(exact);
            if (mean) expect(actual.summary.mean / mean).toBeCloseTo(1, 6);
          },
        ),
        { numRuns: 300 },
      );
    }));
});
