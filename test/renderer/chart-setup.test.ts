import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { groupId } from '../../src/core/model/picks';
import { addShifts } from '../../src/core/model/time-shift';
import { applyForm, formOf } from '../../src/renderer/chart/arrange-form';
import { fractionOn, logTicks, makeAxis } from '../../src/renderer/chart/axis';
import { contentsOf, planLines } from '../../src/renderer/chart/lines';
import { shortenNames, shortName } from '../../src/renderer/chart/names';
import { laneIdsOf, layOut, tracesOf } from '../../src/renderer/chart/scene';
import {
  moveLine,
  withAddedLine,
  withGuest,
  withLine,
  withoutAddedLines,
  withShift,
} from '../../src/renderer/chart/setup';
import { readShift, spellShift } from '../../src/renderer/chart/shift-text';

const clock = { unit: 'ms', zone: 'Europe/Berlin' };
const view = { source: { locations: ['a.tsfile'] }, selection: {} };

/** A scene of series that have these values at the times 0, 1, 2 and so on. */
function sceneOf(values: Record<string, (number | boolean)[]>, setup = {}, overlay = false) {
  const lines = planLines({ view, ids: Object.keys(values), clock }, setup).map((planned) => {
    const own = values[planned.line.series];
    const heights = own.map(Number);
    const summary = { count: own.length, nonFinite: 0, min: `${Math.min(...heights)}`, max: `${Math.max(...heights)}` };
    const type = typeof own[0] === 'boolean' ? 'BOOLEAN' : 'DOUBLE';
    const times = BigInt64Array.from(own.keys(), BigInt);
    const label = planned.line.series.replaceAll('\0', '.');
    return {
      ...planned,
      series: { id: planned.id, label, type, times, values: Float64Array.from(heights), raw: true, summary },
    };
  });
  const frame = { range: { from: 0n, to: 2n }, clock, widthPx: 980, heightPx: 300 };
  return layOut({ lines, lanes: setup.chartSetup?.lanes, overlay, ...frame });
}
const notesOf = (scene) => tracesOf(scene).map(({ notes }) => notes.map(({ text }) => text));

describe('lanes', () => {
  it('moves a line into a lane or between two, and drops an empty lane', () => {
    const lanes = [['a'], ['b', 'c']];
    expect(moveLine(lanes, 'a', { lane: 1 })).toEqual([['b', 'c', 'a']]);
    expect(moveLine(lanes, 'c', { lane: 0, isNew: true })).toEqual([['c'], ['a'], ['b']]);
    expect(moveLine(lanes, 'd', { lane: 2, isNew: true })).toEqual([...lanes, ['d']]);
    expect(moveLine(lanes, 'b', { lane: 1 })).toEqual(lanes);
  });

  it('gives each side of a lane, and its booleans, the whole height', () => {
    const setup = withLine({ chartSetup: { lanes: [['flow', 'speed', 'on']] } }, 'speed', { isOnRight: true });
    const scene = sceneOf({ flow: [1, 2, 5], speed: [900, 1500, 1200], on: [false, true, true], other: [1] }, setup);
    expect(laneIdsOf(scene)).toEqual([['flow', 'speed', 'on'], ['other']]);
    const fractions = scene.lanes[0].traces.map(({ points, axis }) => points.map(({ y }) => fractionOn(y, axis)));
    expect(fractions).toEqual([
      [0, 0.25, 1],
      [0, 1, 0.5],
      [0, 1, 1],
    ]);
  });

  it('leaves 14 overlaid series most of the height', () => {
    const ids = Array.from({ length: 14 }, (_, at) => `${groupId(['root', 'plant', `pump_${at}`])}flow`);
    const { lanes, heightPx } = sceneOf(Object.fromEntries(ids.map((id) => [id, [1, 2]])), {}, true);
    expect(heightPx).toBe(300);
    expect(lanes[0].heightPx).toBeGreaterThan(210);
  });
});

describe('axes', () => {
  it('says when a logarithmic or a fixed axis hides values', () => {
    const log = withLine({}, 'a', { axis: { isLog: true } });
    expect(notesOf(sceneOf({ a: [1, 10, 100] }, log))).toEqual([['logarithmic']]);
    const scene = sceneOf({ a: [10, 0, 1000] }, log);
    expect(notesOf(scene)).toEqual([['logarithmic: values ≤ 0 are hidden']]);
    const [{ points, axis }] = tracesOf(scene);
    expect([...points.map(({ y }) => y), fractionOn(100, axis)]).toEqual([10, NaN, 1000, 0.5]);
    const fixed = withLine({}, 'a', { axis: { max: 5 } });
    expect(notesOf(sceneOf({ a: [1, 6] }, fixed))).toEqual([['values beyond the axis are cut off']]);
  });

  it('reaches as far as its limit lines', () => {
    const [{ axis }] = tracesOf(sceneOf({ a: [1, 2] }, withLine({}, 'a', { limits: [8] })));
    expect([axis.low, axis.high]).toEqual([1, 8]);
  });

  it('always has a height, and keeps a fixed end', () => {
    const end = fc.option(fc.constantFrom(0.5, 7, 1e300), { nil: undefined });
    const values = fc.array(fc.constantFrom(NaN, 0, -3, 7, 1e-300, 1.7e308, -1.7e308).map((y) => ({ y })));
    const check = (min, max, isLog, points) => {
      fc.pre(!(min >= max));
      const axis = makeAxis('line', false, { min, max, isLog }, points);
      expect(axis.high - axis.low).toBeGreaterThan(0);
      expect(axis.high - axis.low).toBeLessThan(Infinity);
      if (min !== undefined) expect(fractionOn(min, axis)).toBe(0);
      if (max !== undefined) expect(fractionOn(max, axis)).toBe(1);
    };
    fc.assert(fc.property(end, end, fc.boolean(), values, check), { seed: 1, numRuns: 500 });
  });

  it.each([
    [0.5, 2000, [1, 10, 100, 1000]],
    [1e-9, 1e9, [1e-5, 1, 1e5]],
    [3, 60, [5, 10, 20, 50]],
    [61, 76, [65, 70, 75]],
  ])('has round logarithmic ticks from %f to %f', (min, max, ticks) => {
    expect(logTicks({ low: Math.log10(min), high: Math.log10(max) }, 4)).toEqual(ticks);
  });

  it('sets the axis for all its lines, and refuses what it cannot draw', () => {
    const draft = { setup: withLine({}, 'c', { isOnRight: true }), lanes: [['a', 'b', 'c']], numeric: ['a', 'b', 'c'] };
    const apply = (axis, limits = '') =>
      applyForm(draft, { ...formOf(draft, 'b'), limits, axis: { isLog: false, min: '', max: '', ...axis } });
    const { lines } = apply({ min: '-1e3' }, '60, 72.5').setup.chartSetup;
    expect(Object.fromEntries(lines.map(({ id, axis, limits }) => [id, [axis?.min, limits]]))).toEqual({
      a: [-1000, undefined],
      b: [-1000, [60, 72.5]],
      c: [undefined, undefined],
    });
    expect(apply({}, '1,500')).toMatch(/“1,500” is not a number/);
    expect(apply({ min: '2', max: '2' })).toMatch(/must be below/);
    expect(apply({ isLog: true, min: '0' })).toMatch(/above zero/);
  });
});

it.each([
  [['root.a.d.flow'], ['root.a.d.flow']],
  [
    ['root.a.d.flow', 'root.a.d.speed'],
    ['flow', 'speed'],
  ],
  [
    ['root.a.p1.motor.heat', 'root.a.p2.motor.heat'],
    ['p1…heat', 'p2…heat'],
  ],
  [
    ['root.a.x', 'root.a.b.x'],
    ['x', 'b.x'],
  ],
  [
    ['mean(root.`a.1`.x)', 'max(root.`a.2`.x)'],
    ['mean(`a.1`.x)', 'max(`a.2`.x)'],
  ],
])('shortens %j to %j', (labels, short) => {
  const names = shortenNames(labels.map((label) => ({ label, isPath: true })));
  expect(names.map(shortName)).toEqual(short);
  expect(names.map((parts) => Object.values(parts).join(''))).toEqual(labels);
});

describe('comparing', () => {
  it('reads the day before the range for a line that is shifted by a day', () => {
    const [from, to, dayBefore] = ['10-26T00:00+01:00', '10-26T12:00+01:00', '10-25T00:00+02:00'].map((time) =>
      String(Date.parse(`2026-${time}`)),
    );
    const own = { view: { ...view, selection: { from, to } }, ids: ['a'], clock };
    const { series, lines } = contentsOf(
      own.view,
      clock,
      planLines(own, withAddedLine({}, { series: 'a' }, { days: 1 })),
    );
    expect([series, lines![0].view.selection]).toEqual([
      ['a'],
      { from: dayBefore, to: String(Number(to) - 86_400_000) },
    ]);
  });

  it('adds the shift of a line to that of its source, and forgets a guest with its last line', () => {
    const { setup: joined, guest } = withGuest({}, { source: { locations: ['b.csv'] }, selection: {} });
    const added = withAddedLine(joined, { series: 'a', guest, beside: 'a' }, { days: 1 });
    const setup = withShift(added, { guest }, { nanos: '-90000000000' });
    const scene = sceneOf({ a: [1] }, setup);
    expect([scene.lanes.length, notesOf(scene)]).toEqual([1, [[], ['shifted +1 d −1 min 30 s']]]);
    expect(withoutAddedLines(setup, [tracesOf(scene)[1].id])).toEqual({ chartSetup: { added: [], lines: [] } });
  });

  it('reads and spells shifts', () => {
    expect(readShift('-1w 2d +1h 30min 0.5s')).toEqual({ days: -9, nanos: '5400500000000' });
    expect(['1', '1.5d', '1M', '1h x', '9999999d'].map(readShift)).toEqual(Array(5).fill(undefined));
    const check = (days, nanos) => {
      const shift = addShifts({ days }, { nanos: String(nanos) });
      expect(readShift(spellShift(shift))).toEqual(shift);
    };
    fc.assert(fc.property(fc.integer({ min: -9, max: 9 }), fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n }), check), {
      seed: 1,
    });
  });
});
