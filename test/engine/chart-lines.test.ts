// Charts of lines that are shifted, or that come from other sources.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { groupId } from '../../src/core/model/picks';
import { createTask } from '../../src/core/model/task';
import { testEngine, viewOf } from '../support/engine';

const engine = testEngine();
const folder = mkdtempSync(path.join(tmpdir(), 'tidescope-lines-'));
afterAll(() => rmSync(folder, { recursive: true }));

const ms = (iso: string): bigint => BigInt(Date.parse(iso));
const FLOW = `${groupId(['root', 'd'])}flow`;
const clock = { unit: 'ms', zone: 'Europe/Berlin' };

/** A file whose values count its rows. */
function viewOfTimes(name: string, times: bigint[], source = {}) {
  const file = path.join(folder, `${name}.csv`);
  writeFileSync(file, ['time,root.d.flow', ...times.map((time, row) => `${time},${row}`)].join('\n'));
  return viewOf(file, {}, undefined, { timeZone: clock.zone, ...source });
}

const START = ms('2026-10-24T00:00+02:00');
const hourly = viewOfTimes(
  'hourly',
  Array.from({ length: 73 }, (_, hour) => START + BigInt(hour) * 3_600_000n),
);
const RUN_NS = ms('2020-01-01T00:00Z') * 1_000_000n;
const fine = viewOfTimes('fine', [RUN_NS, RUN_NS + 1_500_000n, RUN_NS + 9_000_001n], { timeZone: 'Asia/Tokyo' });
const request = (lines: object[], more = {}) => ({ view: hourly, series: [FLOW], lines, clock, widthPx: 500, ...more });
const chart = (lines: object[], more = {}) => engine.handle('chart', request(lines, more), createTask());
const yesterday = { id: 'copy', view: hourly, series: FLOW, shift: { days: 1 } };

it('draws all 25 hours of a long day under the next day', async () => {
  const range = { from: ms('2026-10-26T00:00+01:00'), to: ms('2026-10-27T00:00+01:00') - 1n };
  const { series } = await chart([yesterday], { range });
  expect(series.map(({ id, summary }) => [id, summary])).toEqual([
    [FLOW, { count: 24, nonFinite: 0, min: '49', max: '72', mean: 60.5 }],
    ['copy', { count: 25, nonFinite: 0, min: '24', max: '48', mean: 36 }],
  ]);
  const time = ms('2026-10-26T08:00+01:00');
  expect(await engine.handle('probe', request([yesterday], { time, within: range }), createTask())).toEqual([
    { id: FLOW, time, text: '57' },
    { id: 'copy', time, text: '33', recorded: { time: ms('2026-10-25T08:00+01:00'), clock } },
  ]);
});

it('covers every line, but no more than the range that is set', async () => {
  expect((await chart([yesterday])).range).toEqual({ from: START, to: ms('2026-10-27T23:00+01:00') });
  const within = { from: START + 5n, to: START + 99n };
  expect((await chart([yesterday], { within })).range).toEqual(within);
});

it('brings a source with another unit and zone onto the clock, and keeps its true times', async () => {
  const guest = { id: 'guest', view: fine, series: FLOW, shift: { nanos: String(START * 1_000_000n - RUN_NS) } };
  const range = { from: START, to: START + 9n };
  const { series } = await chart([guest], { range });
  const { times, values } = series[1];
  expect([...times].filter((_, at) => !Number.isNaN(values[at]))).toEqual([START, START + 1n, START + 9n]);
  const [, point] = await engine.handle('probe', request([guest], { time: START + 8n, within: range }), createTask());
  expect(point.recorded).toEqual({ time: RUN_NS + 9_000_001n, clock: { unit: 'ns', zone: 'Asia/Tokyo' } });
});

it('counts no point of a coarser source between two of its ticks', async () => {
  const range = { from: START * 1_000_000n + 1n, to: START * 1_000_000n + 9n };
  const { series } = await chart([{ ...yesterday, shift: undefined }], {
    range,
    view: fine,
    clock: { ...clock, unit: 'ns' },
  });
  expect(series[1].summary.count).toBe(0);
});

it('draws the rest when a guest or its series is gone, and says why', async () => {
  const gone = { id: 'gone', view: viewOf(path.join(folder, 'gone.csv')), series: FLOW };
  const { series, failures } = await chart([gone, { id: 'renamed', view: fine, series: `${FLOW}2` }]);
  expect(series.map(({ id }) => id)).toEqual([FLOW]);
  expect(failures!.map(({ id, error }) => [id, error.data.text])).toEqual([
    ['gone', expect.stringContaining('gone.csv')],
    ['renamed', 'There is no series root.d.flow2 to chart.'],
  ]);
});
