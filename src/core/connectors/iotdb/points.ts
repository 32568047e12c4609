// A selection of an IoTDB server, opened for resampling. The server adds up what it can be trusted with.
import { splitPath } from '../../model/paths';
import type { Selection } from '../../model/selection';
import type { DeviceBatch } from '../../model/series';
import type { Task } from '../../model/task';
import { hull, intersect, minTime, TICKS_PER_SECOND, unite } from '../../model/time';
import type { TimeRange } from '../../model/time';
import { isNumeric, VECTOR_KIND } from '../../model/types';
import { figuresOfSpan } from '../../table/figures';
import type { FigureRequest, FiguresOrPoints, PointSource } from '../../table/point-source';
import type { SelectedDevice } from '../../table/select';
import { alignedDevices, locateTable } from './client/catalog';
import type { ServerTable } from './client/catalog';
import { sqlPath } from './client/names';
import { tryListing } from './client/schema';
import type { Server } from './client/server';
import { readSteps, tableReader, treeReader } from './read';
import type { DeviceReader } from './read';
import { catalogOf, exportedHead, fieldsOf, requireTimes, selectsTables } from './select';
import type { Holdings } from './select';
import { lastPoint, spansOfSeries } from './series-queries';

/** Shorter stretches than this, or more of them, seldom hold enough points to be worth a row of aggregates each. */
const MIN_STRETCH_SECONDS = 60n;
const MAX_STRETCHES = 100_000;
/** The most queries for one series' aggregates, and for the points of the stretches whose aggregates are in doubt. */
const MAX_RUNS = 128;
const MAX_DOUBTFUL = 8;
/** These round a float when they store it, while the server's statistics are of the value before. */
const ROUNDING_ENCODINGS = ['RLE', 'TS_2DIFF', 'SPRINTZ', 'RLBE', 'FREQ', 'CAMEL'];

/** Stretches of one width, counted from `from`. The last may be cut short. */
interface Run extends TimeRange {
  width: bigint;
}

/**
 * The server is only ever asked for stretches of a fixed width from a given time. So its own origin, zone and calendar
 * play no part, and a new run begins wherever a day, a month or the first bucket has another length.
 */
function runsOf(range: TimeRange, { stretchAt }: FigureRequest): Run[] {
  const runs: Run[] = [];
  for (let from = range.from; from <= range.to;) {
    const to = minTime(stretchAt(from).to, range.to);
    const [run, width] = [runs.at(-1), to - from + 1n];
    if (run && (width === run.width || (width < run.width && to === range.to))) run.to = to;
    else runs.push({ from, to, width });
    from = to + 1n;
  }
  return runs;
}

class ServerPoints {
  /** What is known of the device that is being resampled. */
  private current: { device: SelectedDevice; reader: DeviceReader; exactFloats?: Set<string> } | undefined;

  constructor(
    private readonly server: Server,
    private readonly tables: ServerTable[],
    private readonly partitions: number | undefined,
  ) {}

  schemaOf({ info }: SelectedDevice): ServerTable | undefined {
    return this.tables.find(({ name }) => name === info.table?.name);
  }

  /** The devices must all be of the tree, or of one table. */
  readerOf(devices: readonly SelectedDevice[], task: Task): DeviceReader {
    const schema = this.schemaOf(devices[0]);
    return schema
      ? tableReader(this.server, schema, devices, false, task)
      : treeReader(this.server, devices, task, this.partitions);
  }

  async *points(device: SelectedDevice, range: TimeRange, task: Task): AsyncGenerator<DeviceBatch> {
    for await (const step of readSteps(this.server, this.readerOf([device], task), range, this.partitions, task))
      yield* step;
  }

  /** The paths of a device's series whose encoding is known to keep a float as it was written. */
  private async listExactFloats({ info }: SelectedDevice, task: Task): Promise<Set<string>> {
    const sql = `show timeseries ${sqlPath(this.server, splitPath(info.path))}.*`;
    const rows = (await tryListing(this.server, sql, task)) ?? [];
    const exact = rows.filter(
      ({ encoding }) => encoding && encoding !== 'null' && !ROUNDING_ENCODINGS.includes(encoding),
    );
    return new Set(exact.map(({ timeseries }) => timeseries!));
  }

  async figures(
    device: SelectedDevice,
    at: number,
    request: FigureRequest,
    task: Task,
  ): Promise<FiguresOrPoints | undefined> {
    const { server } = this;
    const { name, type } = device.info.series[at];
    const isShort = request.stretchTicks < MIN_STRETCH_SECONDS * TICKS_PER_SECOND[server.traits.unit];
    if (isShort || !isNumeric(type) || !server.isAtLeast(1, 1)) return undefined;
    if (this.current?.device !== device) this.current = { device, reader: this.readerOf([device], task) };
    const { current } = this;
    if (!device.info.table && (type === 'FLOAT' || type === 'DOUBLE')) {
      current.exactFloats ??= await this.listExactFloats(device, task);
      if (!current.exactFloats.has(`${device.info.path}.${name}`)) return undefined;
    }
    const extent = await current.reader.extent();
    const range = extent && intersect(extent, request.range);
    // Before 2.0, aggregates miss times before 1970.
    if (!range || (range.from < 0n && !server.isAtLeast(2))) return undefined;
    if (Number(range.to - range.from) / request.stretchTicks > MAX_STRETCHES) return undefined;
    const runs = runsOf(range, request);
    return runs.length > MAX_RUNS ? undefined : this.figuresOfRuns(device, at, runs, request, task);
  }

  /** Stretches whose aggregates are in doubt, as those with a NaN are, are read point by point. */
  private async *figuresOfRuns(
    device: SelectedDevice,
    at: number,
    runs: Run[],
    { detail }: FigureRequest,
    task: Task,
  ): FiguresOrPoints {
    const kind = VECTOR_KIND[device.info.series[at].type];
    const alone = { ...device, series: [at], everyRow: false };
    for (const run of runs) {
      const spans = await spansOfSeries(this.server, this.schemaOf(device), alone, run, task);
      const doubtful = spans.filter((span) => !figuresOfSpan(span, kind, detail));
      const reread = doubtful.length > MAX_DOUBTFUL ? [hull(doubtful)!] : doubtful;
      for (const span of spans) {
        const range = reread.find(({ from, to }) => from <= span.from && span.to <= to);
        if (!range) yield figuresOfSpan(span, kind, detail)!;
        else if (range.from === span.from) yield* this.points(alone, range, task);
      }
    }
  }
}

export async function openPoints(
  { server, clock }: Holdings,
  selection: Selection,
  everyTable: boolean,
  task: Task,
): Promise<PointSource> {
  const catalog = await catalogOf(server, selection, everyTable, task);
  const { tables, devices } = catalog;
  requireTimes(catalog);
  const paths = everyTable && tables.length === 0 ? devices.map(({ path }) => path) : [];
  const aligned = await alignedDevices(server, paths, task);
  const points = new ServerPoints(server, tables, selection.partitions);
  const isOneTable = selectsTables(server, selection) && (!everyTable || selection.table !== undefined);
  return {
    catalog,
    clock,
    selection: isOneTable ? { ...selection, table: tables[0]?.name } : selection,
    async extent(chosen, range, own) {
      const extent = chosen.length > 0 ? await points.readerOf(chosen, own).extent() : undefined;
      return extent && unite([intersect(extent, range)])[0];
    },
    points: (device, range, own) => points.points(device, range, own),
    figures: (device, at, request, own) => points.figures(device, at, request, own),
    lastPoint: (device, at, range, own) => lastPoint(server, points.schemaOf(device), device, at, own, range),
    fieldsOf: (layout) => fieldsOf(layout, tables[0]?.timeName),
    // A table that is exported alone leaves the name of its database behind.
    exportedSchema: ({ name, columns }) => ({ name: isOneTable ? locateTable(server, name).ownName : name, columns }),
    exportedHead: (head) => exportedHead(head, aligned),
  };
}
