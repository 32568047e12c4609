// Compares two sets of series, a device at a time.
import type { DiffReport, SeriesDifference } from '../../model/diff';
import { TidescopeError } from '../../model/errors';
import { diffMessages as say } from '../../model/messages/diff';
import type { DeviceBatch, Measurement } from '../../model/series';
import { pathOfSeries } from '../../model/summary';
import { createNotice } from '../../model/task';
import type { Task } from '../../model/task';
import { convertTime, MAX_TIME, MIN_TIME } from '../../model/time';
import type { Clock, TimeUnit } from '../../model/time';
import { sameTimes } from '../../model/time-merge';
import { isText, widen } from '../../model/types';
import { pointsOfSeries } from '../../table/rows/device-points';
import { sweep } from '../../table/sweep';
import type { Lane, Piece } from '../../table/sweep';
import { nameSeries } from '../series-set';
import type { SeriesSet, SetDevice } from '../series-set';
import { isLooseMatch, matchDevices, measurementMatcher } from './match-names';
import type { Pair } from './match-names';
import { PointTally } from './point-tally';
import type { Points } from './point-tally';
import { finerUnit } from './same-values';
import { splitWideTable } from './wide-table';

/** One step compares about this many values of each side, and at least `MIN_STEP_ROWS` rows. */
const STEP_CELLS = 1 << 18;
const MIN_STEP_ROWS = 256;
/** Each series gets its share of this many examples of each kind of difference: at least one, and at most ten. */
const EXAMPLES = 10_000;
const MAX_EXAMPLES_OF_SERIES = 10;
/** Types that differ are named for this many series. */
const NAMED_TYPES = 10;

export interface Side {
  set: SeriesSet;
  /** A flat file, whose columns may be shared by devices and whose names may come from the file's. */
  isFlat: boolean;
  /** Set where the types were guessed from text. */
  hasGuessedTypes: boolean;
  /** Set where a series that only this side has is no difference. */
  mayHaveOthers?: boolean;
}

export interface Comparison {
  a: Side;
  b: Side;
  tolerance: number;
}

async function* inUnit(batches: AsyncIterable<DeviceBatch>, from: TimeUnit, to: TimeUnit): AsyncGenerator<DeviceBatch> {
  const factor = convertTime(1n, from, to);
  for await (const { times, vectors } of batches) {
    const tooFar = [times[0], times.at(-1)!].find((time) => time * factor < MIN_TIME || time * factor > MAX_TIME);
    if (tooFar !== undefined) throw new TidescopeError('limit', say.timeTooFar({ time: String(tooFar), unit: to }));
    yield { times: factor === 1n ? times : times.map((time) => time * factor), vectors };
  }
}

/**
 * A column that several devices share takes the widest of their types, and no series stores a DECIMAL. Neither is a
 * change of type.
 */
function hasOtherType({ a, b }: Comparison, devices: Pair<SetDevice>, { a: x, b: y }: Pair<Measurement>): boolean {
  if (!x || !y || x.type === y.type || a.hasGuessedTypes || b.hasGuessedTypes) return false;
  if ((isText(x.type) && isText(y.type)) || x.type === 'DECIMAL' || y.type === 'DECIMAL') return false;
  const [sharesA, sharesB] = [a.isFlat || Boolean(devices.a!.schema), b.isFlat || Boolean(devices.b!.schema)];
  return sharesA === sharesB || widen(x.type, y.type) !== (sharesA ? x : y).type;
}

class Comparer {
  readonly report: DiffReport;
  private readonly examplesOfEachKind: number;

  constructor(
    private readonly comparison: Comparison,
    private readonly task: Task,
  ) {
    const [a, b] = [comparison.a.set, comparison.b.set];
    const clock: Clock = { ...a.clock, unit: finerUnit(a.clock.unit, b.clock.unit) };
    this.report = { clock, series: 0, points: 0, differences: [] };
    // A side's other series are never reported, and so need no share of the examples.
    const reported = comparison.b.mayHaveOthers ? a.devices : [...a.devices, ...b.devices];
    const series = reported.reduce((sum, { measurements }) => sum + measurements.length, 0);
    this.examplesOfEachKind = Math.max(1, Math.min(MAX_EXAMPLES_OF_SERIES, Math.floor(EXAMPLES / series)));
  }

  /** Reads one side of a pair of devices. `pointsOf` picks a pair of series' points out of a step. */
  private readSide(
    name: 'a' | 'b',
    device: SetDevice | undefined,
    pairs: Pair<Measurement>[],
  ): { lanes: Lane[]; pointsOf(step: Piece[], pair: Pair<Measurement>): Points | undefined } {
    const { set, hasGuessedTypes: isGuessed } = this.comparison[name];
    const { unit } = set.clock;
    const number = name === 'a' ? 0 : 1;
    const wanted = pairs.flatMap((pair) => pair[name] ?? []);
    const slots = new Map(wanted.map((measurement, slot) => [measurement, slot]));
    const places = new Map(device?.measurements.map((measurement, position) => [measurement, position]));
    const positions = wanted.map((measurement) => places.get(measurement)!);
    const open: Lane['open'] = () => inUnit(device!.read(positions, this.task), unit, this.report.clock.unit);
    return {
      lanes: wanted.length > 0 ? [{ device: number, from: MIN_TIME, open }] : [],
      pointsOf(step, { [name]: measurement }) {
        const piece = measurement && step.find((each) => each.device === number);
        if (!piece) return undefined;
        const { times, vectors } = pointsOfSeries(piece, slots.get(measurement)!);
        return { times, vector: vectors[0], type: measurement.type, unit, isGuessed };
      },
    };
  }

  async compareDevices(devices: Pair<SetDevice>, matched: Pair<Measurement>[]): Promise<void> {
    const { comparison, report, task, examplesOfEachKind } = this;
    const pairs = matched.filter(({ a, b }) => (a && b) || !comparison[a ? 'a' : 'b'].mayHaveOthers);
    const [a, b] = [this.readSide('a', devices.a, pairs), this.readSide('b', devices.b, pairs)];
    const tallies = pairs.map(() => new PointTally({ ...comparison, examplesOfEachKind, clock: report.clock }));
    const total = Math.max(comparison.a.set.pointEstimate, comparison.b.set.pointEstimate);
    const countPoints = (): number => tallies.reduce((sum, { points }) => sum + points, report.points);
    const rows = Math.max(MIN_STEP_ROWS, Math.floor(STEP_CELLS / pairs.length));
    for await (const step of sweep([...a.lanes, ...b.lanes], 2 * rows, rows, task)) {
      // The series of a device mostly share their times, which are then compared once.
      if (step.length === 2 && sameTimes(step[0].times, step[1].times)) step[1].times = step[0].times;
      pairs.forEach((pair, at) => tallies[at].add(a.pointsOf(step, pair), b.pointsOf(step, pair)));
      task.progress({ unit: 'points', done: Math.min(total, countPoints()), total });
    }
    report.points = countPoints();
    for (const [at, pair] of pairs.entries()) this.record(devices, pair, tallies[at]);
  }

  private record(devices: Pair<SetDevice>, pair: Pair<Measurement>, { counts, examples, points }: PointTally): void {
    if (points === 0) return;
    this.report.series++;
    const otherType = hasOtherType(this.comparison, devices, pair);
    if (examples.length === 0 && !otherType) return;
    const [a, b] = (['a', 'b'] as const).map((side) => pair[side] && nameSeries(devices[side]!.device, pair[side]));
    const difference: SeriesDifference = {
      name: pathOfSeries((a ?? b)!),
      a,
      b,
      ...counts,
      hasOtherType: otherType,
      examples,
    };
    this.report.differences.push(difference);
  }
}

function tellOfTypes(differences: readonly SeriesDifference[], task: Task): void {
  const retyped = differences.filter(({ hasOtherType }) => hasOtherType);
  for (const { name, a, b } of retyped.slice(0, NAMED_TYPES))
    task.notify(createNotice('warning', 'types', say.otherType({ series: name, a: a!.type, b: b!.type })));
  if (retyped.length > NAMED_TYPES)
    task.notify(createNotice('warning', 'types', say.moreOtherTypes({ n: retyped.length })));
}

/** The differences come in the order of the first side's series, and then of those that only the second has. */
export async function compareSets(comparison: Comparison, task: Task): Promise<DiffReport> {
  const [a, b] = [comparison.a, comparison.b].map(({ set, isFlat }) => ({
    devices: set.devices.flatMap((device) => (isFlat ? splitWideTable(device) : [device])),
    isFlat,
  }));
  const pairs = matchDevices(a, b);
  const loose = pairs.find(isLooseMatch);
  if (loose)
    task.notify(
      createNotice('info', 'general', say.matchedLoosely({ a: loose.a!.device.path, b: loose.b!.device.path })),
    );
  const comparer = new Comparer(comparison, task);
  const matchMeasurements = measurementMatcher({ a, b });
  for (const pair of pairs) await comparer.compareDevices(pair, matchMeasurements(pair));
  tellOfTypes(comparer.report.differences, task);
  return comparer.report;
}
