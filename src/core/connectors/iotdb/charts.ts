// Charts of series on an IoTDB server. The server computes each pixel's aggregates, so that few points are fetched.
import { isEmpty } from './client/bounds';
import type { ServerTable } from './client/catalog';
import type { Server } from './client/server';
import type { Charts, ChartSeries, ChartSeriesRef } from '../../model/chart';
import type { Task } from '../../model/task';
import { hull, intersect, unite } from '../../model/time';
import type { TimeRange } from '../../model/time';
import { isNumeric } from '../../model/types';
import { hasHeight, M4 } from '../../table/m4';
import { deviceId } from '../../table/select';
import type { SelectedDevice } from '../../table/select';
import { boundsFor } from './read';
import { chartRefOf, lineOf, pointsOf, spansOf } from './series-queries';
import type { End, Line } from './series-queries';

const CHARTED_AT_FIRST = 4;
/** If there are at most this many points for each pixel, the points themselves are fetched. */
const RAW_PER_PIXEL = 4;
/** If more stretches than this need their points fetched, one query reads them all. */
const MAX_STRETCHES = 8;

/** Adds the server's aggregates to the chart, and returns the stretches whose points must be fetched instead. */
async function addServerAggregates(
  server: Server,
  line: Line,
  range: TimeRange,
  width: bigint,
  m4: M4,
  widthPx: number,
  task: Task,
): Promise<TimeRange[]> {
  // Before 2.0, aggregates miss times before 1970.
  if (!isNumeric(line.ref.type) || (range.from < 0n && !server.isAtLeast(2))) return [range];
  const spans = await spansOf(line, await boundsFor(server, range, line.reader.extent), width, task);
  if (spans.reduce((sum, { count }) => sum + count, 0) <= widthPx * RAW_PER_PIXEL) return spans.length ? [range] : [];
  const doubtful = spans.filter(({ statistics }) => !statistics);
  const stretches = doubtful.length > MAX_STRETCHES ? [hull(doubtful)!] : unite(doubtful);
  for (const span of spans) if (!stretches.some(({ from, to }) => from <= span.from && span.to <= to)) m4.addSpan(span);
  return stretches;
}

async function drawLine(
  server: Server,
  line: Line,
  selected: TimeRange,
  visible: TimeRange,
  widthPx: number,
  task: Task,
): Promise<ChartSeries> {
  const m4 = new M4(line.ref, visible, widthPx);
  const add = async (part: TimeRange, only?: End): Promise<void> => {
    for await (const { times, vectors } of pointsOf(server, line, intersect(part, selected), only, task))
      m4.addPoints(times, vectors[0]);
  };
  const range = intersect(selected, visible);
  const width = (visible.to - visible.from) / BigInt(widthPx) + 1n;
  if (!isEmpty(range))
    for (const part of await addServerAggregates(server, line, range, width, m4, widthPx, task)) await add(part);
  if (server.isAtLeast(0, 11)) await add({ from: selected.from, to: visible.from - 1n }, 'last');
  await add({ from: visible.to + 1n, to: selected.to }, 'first');
  return m4.finish();
}

/** The series that are charted at first: a few numeric ones, or booleans if there are none, or else any. */
function firstSeries(devices: SelectedDevice[]): ChartSeriesRef[] {
  const all = devices.flatMap((device) =>
    device.series.map((at) => ({ device, at, type: device.info.series[at].type })),
  );
  const best =
    [isNumeric, hasHeight].map((fits) => all.filter(({ type }) => fits(type))).find(({ length }) => length) ?? all;
  return best.slice(0, CHARTED_AT_FIRST).map(({ device, at }) => chartRefOf(device, at));
}

export function serverCharts(
  server: Server,
  schema: ServerTable | undefined,
  devices: SelectedDevice[],
  selected: TimeRange,
): Charts {
  const find = (id: string, task: Task): Line[] =>
    devices
      .filter(({ info }) => id.startsWith(deviceId(info)))
      .flatMap((device) =>
        device.series
          .filter((at) => chartRefOf(device, at).id === id)
          .map((at) => lineOf(server, schema, device, at, task)),
      );
  return {
    defaults: firstSeries(devices),
    async draw(ids, asked, widthPx, task) {
      const lines = ids.flatMap((id) => find(id, task));
      const extents = asked ? [] : await Promise.all(lines.map(({ reader }) => reader.extent()));
      const range = asked ?? hull(unite(extents.flatMap((extent) => (extent ? intersect(extent, selected) : []))));
      const series = [];
      for (const line of lines)
        series.push(await drawLine(server, line, selected, range ?? { from: 0n, to: 0n }, widthPx, task));
      return { range, series };
    },
    async *points(id, range, task) {
      for (const line of find(id, task))
        for await (const rows of pointsOf(server, line, intersect(range, selected), undefined, task))
          yield { ...rows, type: line.ref.type };
    },
  };
}
