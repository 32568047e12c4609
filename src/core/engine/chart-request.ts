// Draws and probes a chart. Its plain series are those of one view; its other lines each have a view and a shift.
import type { ChartContents, ChartData, ChartSeries, NamedLine, ProbedPoint } from '../model/chart';
import { isCancellation, TidescopeError, toErrorRecord } from '../model/errors';
import { groupBy } from '../model/lists';
import { engineMessages } from '../model/messages/engine';
import { levelsOfId } from '../model/picks';
import type { RequestOf } from '../model/protocol';
import type { View } from '../model/selection';
import type { Task } from '../model/task';
import { ALL_TIME, hull, intersect } from '../model/time';
import type { TimeRange } from '../model/time';
import { clampTime, mapTimes } from '../model/time-shift';
import type { TimeMapping } from '../model/time-shift';
import { probe } from './browser';
import type { Browser } from './browser';
import { cacheKey, withoutRefinement } from './keys';

const MAX_CHART_WIDTH_PX = 16_384;

/** Does some work while a view is open. */
type Browse = <Result>(view: View, task: Task, work: (browser: Browser) => Promise<Result>) => Promise<Result>;

/** Lines that have the same view and shift, and so are read together. */
interface Group {
  lines: NamedLine[];
  /** Whether they come from another source than the chart's own. */
  isGuest: boolean;
  read<Result>(work: (browser: Browser, mapping: TimeMapping, task: Task) => Promise<Result>): Promise<Result>;
}

function groupLines({ view, series, lines = [], clock }: ChartContents, browse: Browse, task: Task): Group[] {
  const all: NamedLine[] = [...series.map((id) => ({ id, view, series: id })), ...lines];
  const groups = groupBy(all, (line) => cacheKey([line.view, line.shift]));
  // The window would mark the damage of a guest on the tab's own series of the same name.
  const guestTask: Task = { ...task, notify: ({ lost, ...notice }) => task.notify(notice) };
  return [...groups.values()].map((members) => {
    const [{ view: ownView, shift }] = members;
    const isGuest = cacheKey(ownView.source) !== cacheKey(view.source);
    const own = isGuest ? guestTask : task;
    return {
      lines: members,
      isGuest,
      read: (work) =>
        browse(withoutRefinement(ownView), own, (browser) =>
          work(browser, mapTimes(browser.info.clock.unit, clock ?? browser.info.clock, shift), own),
        ),
    };
  });
}

const seriesOf = ({ lines }: Group): string[] => [...new Set(lines.map(({ series }) => series))];

function findExtent(group: Group): Promise<TimeRange | undefined> {
  return group.read(async ({ charts }, { toChart }, task) => {
    const { range } = await charts.draw(seriesOf(group), undefined, 1, task);
    return range && { from: toChart(range.from), to: toChart(range.to) };
  });
}

function drawGroup(group: Group, range: TimeRange, widthPx: number): Promise<ChartSeries[]> {
  return group.read(async ({ charts }, { toChart, toOwn }, task) => {
    const own = toOwn(range);
    // A range may lie between two ticks of a coarser unit. The earlier tick then leads to the points on both sides.
    const isBetweenTicks = own.from > own.to;
    const { series } = await charts.draw(
      seriesOf(group),
      isBetweenTicks ? { ...own, from: own.to } : own,
      widthPx,
      task,
    );
    return group.lines.flatMap((line) =>
      series
        .filter(({ id }) => id === line.series)
        .map((one) => ({
          ...one,
          id: line.id,
          times: one.times.map((time) => clampTime(toChart(time))),
          summary: isBetweenTicks ? { count: 0, nonFinite: 0 } : one.summary,
        })),
    );
  });
}

/** A guest that cannot be read is reported among the `failures`, so that the rest of the chart is still drawn. */
async function drawLines(request: RequestOf<'chart'>, browse: Browse, task: Task): Promise<ChartData> {
  const failures: NonNullable<ChartData['failures']> = [];
  const hasFailed = (line: NamedLine): boolean => failures.some(({ id }) => id === line.id);
  const groups = groupLines(request, browse, task);
  async function forEachGroup<Result>(work: (group: Group) => Promise<Result>): Promise<Result[]> {
    const results: Result[] = [];
    for (const group of groups.filter(({ lines }) => !hasFailed(lines[0])))
      try {
        results.push(await work(group));
      } catch (error) {
        if (!group.isGuest || isCancellation(error)) throw error;
        failures.push(...group.lines.map(({ id }) => ({ id, error: toErrorRecord(error) })));
      }
    return results;
  }
  const clip = (extent: TimeRange | undefined): TimeRange | undefined => {
    const part = extent && intersect(extent, request.within ?? ALL_TIME);
    return part && part.from <= part.to ? part : undefined;
  };
  const range = request.range ?? hull((await forEachGroup(findExtent)).map(clip));
  if (!range) return { range, series: [], failures };
  const series = (await forEachGroup((group) => drawGroup(group, range, request.widthPx))).flat();
  for (const line of request.lines!) {
    if (hasFailed(line) || series.some(({ id }) => id === line.id)) continue;
    const message = engineMessages.noSeriesToChart({ name: levelsOfId(line.series).join('.') });
    failures.push({ id: line.id, error: toErrorRecord(new TidescopeError('not-found', message)) });
  }
  return { range, series, failures };
}

export function drawChart(request: RequestOf<'chart'>, browse: Browse, task: Task): Promise<ChartData> {
  const { view, series, range, lines } = request;
  if (range && range.from > range.to) throw new TidescopeError('usage', engineMessages.chartRangeBackwards());
  const widthPx = Math.max(1, Math.min(MAX_CHART_WIDTH_PX, Math.round(request.widthPx)));
  if (lines?.length) return drawLines({ ...request, widthPx }, browse, task);
  return browse(withoutRefinement(view), task, ({ charts }) => charts.draw(series, range, widthPx, task));
}

export async function probeChart(request: RequestOf<'probe'>, browse: Browse, task: Task): Promise<ProbedPoint[]> {
  const probeGroup = (group: Group): Promise<ProbedPoint[][]> =>
    group.read(({ charts, info }, { isIdentity, toChart, toOwn }, own) => {
      const within = toOwn(request.within);
      const time = toOwn({ from: request.time, to: request.time }).from;
      async function probeLine({ id, series }: NamedLine): Promise<ProbedPoint[]> {
        const point = within.from <= within.to ? await probe(charts, series, time, within, own) : undefined;
        if (!point) return [];
        const isAsOnChart = isIdentity && !group.isGuest;
        const recorded = { time: point.time, clock: info.clock };
        return [{ ...point, id, time: toChart(point.time), ...(!isAsOnChart && { recorded }) }];
      }
      return Promise.all(group.lines.map(probeLine));
    });
  return (await Promise.all(groupLines(request, browse, task).map(probeGroup))).flat(2);
}
