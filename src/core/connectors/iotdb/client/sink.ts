// Gathers rows into requests of bounded size, sends them over several connections, and keeps count.
import { deviceKey, sliceRows, takeRows } from '../../../model/device-rows';
import { isCancellation, TidescopeError, toErrorRecord, toMessage } from '../../../model/errors';
import type { ExportSummary } from '../../../model/export';
import { timeValue } from '../../../model/message';
import { general } from '../../../model/messages/general';
import { say } from '../../../model/messages/iotdb';
import type { DeviceRows, TableSchema } from '../../../model/series';
import type { SeriesSink } from '../../../model/series-sink';
import { createNotice } from '../../../model/task';
import type { Task } from '../../../model/task';
import { rowsWhere } from '../../../model/vector-ops';
import { Inserts } from './inserts';
import type { Outcomes } from './inserts';
import { MAX_CONNECTIONS } from './parallel';
import type { Server } from './server';
import { valuesByteLength } from './tablet';

/** Large enough to hide the round trip, and small enough for a server with little memory. */
const REQUEST_BYTES = 2 << 20;
/** The largest frame for a server that does not report its own. The default of versions 0.12 to 1.x is larger. */
const DEFAULT_FRAME_BYTES = 64 << 20;
const NAMED_FAILURES = 3;

interface Request {
  tablets: DeviceRows[];
  bytes: number;
  /** For each device, its latest time here. */
  latest: Map<string, bigint>;
}

const emptyRequest = (): Request => ({ tablets: [], bytes: 0, latest: new Map() });
function modelOf({ device }: DeviceRows): string {
  if (device.table) return 'table';
  return device.aligned ? 'aligned' : 'tree';
}
const countOf = (flags: Uint8Array | null, length: number): number =>
  flags?.reduce((sum, flag) => sum + flag, 0) ?? length;
const pointsOf = ({ vectors }: DeviceRows): number =>
  vectors.reduce((sum, { valid, length }) => sum + countOf(valid, length), 0);

function bytesOf({ device, measurements, times, vectors }: DeviceRows): number {
  // A character takes up to three bytes; a table's tags are repeated in every row.
  const names = measurements.reduce((sum, { name }) => sum + 3 * name.length + 16, 3 * device.path.length + 64);
  const tags = device.table?.tags.reduce((sum, tag) => sum + 5 + 3 * (tag?.length ?? 0), 0) ?? 0;
  return names + times.length * (8 + tags) + valuesByteLength(vectors);
}

const withColumns = (rows: DeviceRows, columns: number[]): DeviceRows => ({
  ...rows,
  measurements: columns.map((at) => rows.measurements[at]),
  vectors: columns.map((at) => rows.vectors[at]),
});

/** The times of each `write` must rise strictly. */
export class TabletSink implements SeriesSink {
  private readonly inserts: Inserts;
  private readonly frameBytes: number;
  private readonly flying = new Map<Promise<void>, Request>();
  private readonly series = new Map<string, Set<string>>();
  private readonly failures: { tablet: DeviceRows; error: unknown }[] = [];
  private request = emptyRequest();
  private points = 0;

  constructor(
    private readonly server: Server,
    private readonly connections: number,
    private readonly task: Task,
  ) {
    this.inserts = new Inserts(server, task);
    this.frameBytes = server.traits.maxFrameBytes || DEFAULT_FRAME_BYTES;
  }

  createTables(tables: readonly TableSchema[]): Promise<void> {
    return this.inserts.createTables(tables);
  }

  /**
   * Splits rows into tablets. In the tree model, columns without a value are left out. Before 0.13 a tablet cannot hold
   * nulls, so a column with nulls gets its own.
   */
  private tabletsOf(rows: DeviceRows): DeviceRows[] {
    if (rows.schema) return [rows];
    const filled = rows.vectors.flatMap(({ valid }, at) => (valid && !valid.includes(1) ? [] : [at]));
    const apart = this.server.isAtLeast(0, 13) ? [] : filled.filter((at) => rows.vectors[at].valid?.includes(0));
    const together = filled.filter((at) => !apart.includes(at));
    return [
      ...(together.length ? [withColumns(rows, together)] : []),
      ...apart.map((at) => takeRows(withColumns(rows, [at]), rowsWhere(rows.vectors[at].valid!))),
    ];
  }

  async write(rows: DeviceRows): Promise<void> {
    if (rows.times.length === 0) return;
    const key = deviceKey(rows.device);
    // The last value of a time must win, so rows that may repeat one wait for those before them.
    const mayRepeat = ({ latest }: Request): boolean => latest.has(key) && latest.get(key)! >= rows.times[0];
    if (mayRepeat(this.request)) await this.flush();
    await Promise.all([...this.flying].flatMap(([sent, request]) => (mayRepeat(request) ? [sent] : [])));
    for (const tablet of this.tabletsOf(rows)) await this.add(tablet, key);
  }

  private async add(tablet: DeviceRows, key: string): Promise<void> {
    const limit = Math.min(REQUEST_BYTES, this.frameBytes / 2);
    const [bytes, { length }] = [bytesOf(tablet), tablet.times];
    if (bytes > limit && length > 1) {
      const step = Math.ceil(length / Math.ceil(bytes / limit + 0.1));
      for (let start = 0; start < length; start += step)
        await this.add(sliceRows(tablet, start, Math.min(length, start + step)), key);
      return;
    }
    if (bytes > this.frameBytes)
      throw new TidescopeError(
        'limit',
        say.rowTooLarge({
          device: tablet.device.path,
          time: timeValue(tablet.times[0], this.server.traits.unit),
          limit: this.frameBytes,
          server: this.server.label,
        }),
      );
    const [first] = this.request.tablets;
    if (first && (this.request.bytes + bytes > limit || modelOf(first) !== modelOf(tablet))) await this.flush();
    const { tablets, latest } = this.request;
    const last = tablet.times[length - 1];
    tablets.push(tablet);
    if (!latest.has(key) || latest.get(key)! < last) latest.set(key, last);
    this.request.bytes += bytes;
  }

  private async flush(): Promise<void> {
    while (this.flying.size >= Math.min(this.connections, MAX_CONNECTIONS)) await Promise.race(this.flying.keys());
    this.throwIfFailed();
    const { request } = this;
    if (request.tablets.length === 0) return;
    this.request = emptyRequest();
    const sent: Promise<void> = this.send(request.tablets).finally(() => this.flying.delete(sent));
    this.flying.set(sent, request);
  }

  private async deliver(tablets: DeviceRows[]): Promise<Outcomes> {
    const { signal } = this.task;
    const session = await this.server.take(signal);
    const stop = (): void => session.connection.close();
    signal.addEventListener('abort', stop);
    try {
      return await this.inserts.send(session, tablets);
    } finally {
      signal.removeEventListener('abort', stop);
      this.server.giveBack(session);
    }
  }

  private async send(tablets: DeviceRows[]): Promise<void> {
    const outcomes = await this.deliver(tablets).catch((error: unknown) => tablets.map(() => error));
    tablets.forEach((tablet, at) => {
      if (outcomes[at]) return void this.failures.push({ tablet, error: outcomes[at] });
      const key = deviceKey(tablet.device);
      const names = this.series.get(key) ?? this.series.set(key, new Set()).get(key)!;
      tablet.vectors.forEach(
        ({ valid }, column) => valid?.includes(1) !== false && names.add(tablet.measurements[column].name),
      );
      this.points += pointsOf(tablet);
    });
  }

  private throwIfFailed(): void {
    if (this.failures.length) throw this.failures[0].error;
  }

  private get seriesCount(): number {
    return [...this.series.values()].reduce((sum, names) => sum + names.size, 0);
  }

  async publish(): Promise<Omit<ExportSummary, 'rows'>> {
    await this.flush();
    await Promise.all(this.flying.keys());
    this.throwIfFailed();
    return { format: 'iotdb', points: this.points, series: this.seriesCount };
  }

  /**
   * What the server has been sent cannot be undone. This only waits for the requests under way, so that the counts are
   * final.
   */
  async abort(): Promise<void> {
    await Promise.all(this.flying.keys());
  }

  /** The error that ended a write, with what was and was not written. */
  explain(cause: unknown): unknown {
    const { failures, points, seriesCount } = this;
    if (points === 0 && failures.length === 0) return cause;
    const { unit } = this.server.traits;
    const stretches = failures
      .slice(0, NAMED_FAILURES)
      .map(({ tablet: { device, times } }) =>
        say.stretch({ device: device.path, from: timeValue(times[0], unit), to: timeValue(times.at(-1)!, unit) }),
      );
    const more =
      failures.length > NAMED_FAILURES ? say.andMore({ count: failures.length - NAMED_FAILURES }) : undefined;
    const doubtful = failures.reduce((sum, { tablet }) => sum + pointsOf(tablet), 0);
    const parts = [
      say.written({ points, series: seriesCount }),
      ...(failures.length ? [say.notWritten({ points: doubtful, stretches, more })] : []),
      say.laterRowsNotSent(),
    ];
    if (!isCancellation(cause))
      return new TidescopeError(toErrorRecord(cause).code, general.sentences({ parts: [toMessage(cause), ...parts] }), {
        cause,
      });
    this.task.notify(createNotice('warning', 'general', general.sentences({ parts })));
    return cause;
  }
}
