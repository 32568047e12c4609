// A summary of every selected series: from statistics where a store has them, and with its quality on request.
import { deviceKey } from '../../model/device-rows';
import type { DeviceBatch, DeviceHead, DeviceIdentity, SeriesStore, Span, SpanWalk } from '../../model/series';
import type { NamedSeries, SeriesSummary, SummaryReport } from '../../model/summary';
import type { Task } from '../../model/task';
import { covers, hull } from '../../model/time';
import type { TimeRange } from '../../model/time';
import { VECTOR_KIND } from '../../model/types';
import type { DataType } from '../../model/types';
import { pace } from '../../storage/pace';
import { FEWEST_POINTS_FOR_STATISTICS, figuresOfSpan } from '../../table/figures';
import type { Figures } from '../../table/figures';
import { hasHeight } from '../../table/m4';
import { estimatePoints } from '../../table/partitions';
import { pointsOfSeries } from '../../table/rows/device-points';
import { selectedRange, selectEverywhere } from '../../table/select';
import { withProgress } from '../open-series';
import type { ArrivingRows, OpenSeries, StoredSelection } from '../open-series';
import { nameSeries, openSet } from '../series-set';
import type { SeriesSet } from '../series-set';
import { qualitiesOf, qualityOfNothing } from './quality';
import { SeriesTally } from './series-tally';

export interface SummaryOptions {
  quality?: boolean;
  /** Lower only in tests, whose files are small. */
  fewestPoints?: number;
}

const SERIES_AT_ONCE = 128;

/** The tallies of each device by its key, in the order in which they are shown. */
type Tallies = Map<string, SeriesTally[]>;

interface Reach {
  range: TimeRange;
  usesStatistics: boolean;
}

/** A span's figures, where they may stand for its points. */
function usableFigures(span: Span, type: DataType, { range, usesStatistics }: Reach): Figures | undefined {
  if (!usesStatistics || !covers(range, span)) return undefined;
  return figuresOfSpan(span, VECTOR_KIND[type], hasHeight(type) ? 'sum' : 'count');
}

async function* spansInTurn(
  store: SeriesStore,
  walks: SpanWalk[],
  task: Task,
): AsyncGenerator<[number, Span | DeviceBatch]> {
  for (const [at, walk] of walks.entries()) for await (const piece of store.spans(walk, task)) yield [at, piece];
}

/** Adds up some series of one device. */
async function tallyStored(
  store: SeriesStore,
  device: number,
  group: { series: number; tally: SeriesTally }[],
  reach: Reach,
  task: Task,
): Promise<void> {
  const walks = group.map(({ series, tally }): SpanWalk => {
    const { type } = tally.series;
    const decide: SpanWalk['decide'] = (span) => (usableFigures(span, type, reach) ? 'take' : 'open');
    return { device, series, range: reach.range, statistics: reach.usesStatistics && hasHeight(type), decide };
  });
  for await (const [at, piece] of store.spansTogether?.(walks, task) ?? spansInTurn(store, walks, task)) {
    const { tally } = group[at];
    if ('times' in piece) tally.addPoints(piece);
    else tally.addFigures(usableFigures(piece, tally.series.type, reach)!);
    await pace(task);
  }
}

async function tallyStore(
  { store, selection, clock }: StoredSelection,
  fewestPoints: number,
  task: Task,
): Promise<Tallies> {
  const range = selectedRange(selection, clock);
  const devices = selectEverywhere(store.catalog, selection, task).flatMap((group) => group.devices);
  const usesStatistics =
    estimatePoints({ store, range, layout: { form: 'narrow', devices, columns: [] } }) >= fewestPoints;
  const total = devices.reduce((sum, { series }) => sum + series.length, 0);
  const tallies: Tallies = new Map();
  let done = 0;
  for (const { index, info, series: chosen } of devices) {
    const own = chosen.map((series) => ({ series, tally: new SeriesTally(nameSeries(info, info.series[series])) }));
    tallies.set(
      deviceKey(info),
      own.map(({ tally }) => tally),
    );
    for (let first = 0; first < own.length && range.from <= range.to; first += SERIES_AT_ONCE) {
      const group = own.slice(first, first + SERIES_AT_ONCE);
      await tallyStored(store, index, group, { range, usesStatistics }, task);
      done += group.length;
      task.progress({ unit: 'tasks', done, total });
    }
  }
  return tallies;
}

/** Passes the rows on, and adds each to its tallies. */
async function* tallyRows({ rows, devices = [] }: ArrivingRows, tallies: Tallies): ArrivingRows['rows'] {
  function talliesOf({ device, measurements }: DeviceHead): SeriesTally[] {
    const key = deviceKey(device);
    if (!tallies.has(key))
      tallies.set(
        key,
        measurements.map((measurement) => new SeriesTally(nameSeries(device, measurement))),
      );
    return tallies.get(key)!;
  }
  devices.forEach(talliesOf);
  for await (const piece of rows) {
    talliesOf(piece).forEach((tally, at) => tally.addPoints(pointsOfSeries(piece, at)));
    yield piece;
  }
}

async function readThrough(arriving: ArrivingRows, task: Task): Promise<void> {
  const pieces = withProgress(arriving, task)[Symbol.asyncIterator]();
  try {
    while (!(await pieces.next()).done) await pace(task);
  } finally {
    await pieces.return?.();
  }
}

async function addQuality(
  set: SeriesSet,
  summaries: Map<string, SeriesSummary[]>,
  whole: TimeRange,
  task: Task,
): Promise<void> {
  const total = [...summaries.values()].flat().reduce((sum, { count }) => sum + count, 0);
  let done = 0;
  function onRead(points: number): void {
    done += points;
    task.progress({ unit: 'points', done, total });
  }
  for (const device of set.devices) {
    const byName = new Map(summaries.get(deviceKey(device.device))!.map((summary) => [summary.measurement, summary]));
    for (const [at, quality] of (await qualitiesOf(device, whole, onRead, task)).entries())
      byName.get(device.measurements[at].name)!.quality = quality;
  }
}

export async function summarize(
  open: OpenSeries,
  { quality, fewestPoints = FEWEST_POINTS_FOR_STATISTICS }: SummaryOptions,
  task: Task,
): Promise<SummaryReport> {
  const tallies = 'store' in open ? await tallyStore(open, fewestPoints, task) : new Map<string, SeriesTally[]>();
  const counted = 'store' in open ? open : { ...open, rows: tallyRows(open, tallies) };
  const set = quality ? await openSet(counted, task) : undefined;
  try {
    if (!set && 'rows' in counted) await readThrough(counted, task);
    const summaries = new Map([...tallies].map(([key, own]) => [key, own.map((tally) => tally.finish())]));
    const series = [...summaries.values()].flat();
    const range = hull(series.map((summary) => summary.range));
    if (set && range) await addQuality(set, summaries, range, task);
    for (const summary of set ? series : []) summary.quality ??= qualityOfNothing();
    return { clock: open.clock, range, series };
  } finally {
    await set?.close();
  }
}

const isNamed = ({ path, table }: DeviceIdentity, series: NamedSeries): boolean =>
  path === series.device && table?.name === series.table;

/** The first time at which a series has a value, which is spelled as an `Extreme`'s text. */
export async function findValue(
  set: SeriesSet,
  series: NamedSeries,
  text: string,
  task: Task,
): Promise<bigint | undefined> {
  const device = set.devices.find((each) => isNamed(each.device, series));
  const position = device?.measurements.findIndex(({ name }) => name === series.measurement) ?? -1;
  if (!device || position < 0) return undefined;
  for await (const rows of device.read([position], task)) {
    const tally = new SeriesTally(series);
    tally.addPoints(pointsOfSeries(rows, 0));
    const { min, max } = tally.finish();
    const found = [min, max].find((extreme) => extreme?.text === text);
    if (found) return found.within.from;
    await pace(task);
  }
  return undefined;
}
