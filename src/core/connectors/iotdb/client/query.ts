// A user's statement: as typed, within time bounds, or split into time ranges.
import { TidescopeError } from '../../../model/errors';
import type { Message } from '../../../model/message';
import { say } from '../../../model/messages/iotdb';
import { createNotice } from '../../../model/task';
import type { Task } from '../../../model/task';
import { ALL_TIME, covers } from '../../../model/time';
import type { TimeRange } from '../../../model/time';
import type { Field } from '../../../model/types';
import { valueText } from '../../../model/value-text';
import { batchByteLength } from '../../../model/vector';
import type { Batch, VectorOf } from '../../../model/vector';
import { rowsWhere, sliceBatch, takeVector } from '../../../model/vector-ops';
import { distinctRows } from '../../../kernels/distinct';
import {
  narrowForPlanner,
  cacheExtent,
  splitTime,
  tableExtent,
  timeCondition,
  treeExtent,
  wantsBounds,
} from './bounds';
import type { Extent } from './bounds';
import { anyDepth, timeTerm } from './names';
import { MAX_CONNECTIONS, oneAfterAnother, withStreams } from './parallel';
import type { Stream } from './parallel';
import type { Result } from './result';
import { tryListing } from './schema';
import type { Server } from './server';
import type { Select, Statement } from './statement';

export interface QueryResult {
  fields: Field[];
  batches: AsyncIterable<Batch>;
  /** What was sent, where that is not the user's text. */
  script?: string;
}

/** Drops the rows outside the range. A GROUP BY can give such rows in spite of its WHERE. */
async function* rowsInRange({ fields, batches }: Result, range: TimeRange): AsyncGenerator<Batch> {
  for await (const batch of batches) {
    const times = fields[0].role === 'time' ? (batch.vectors[0] as VectorOf<'i64'>).values : [];
    const rows = rowsWhere(
      Uint8Array.from(times as bigint[], (time) => Number(time >= range.from && time <= range.to)),
    );
    if (rows.length === times.length) yield batch;
    else if (rows.length) yield { length: rows.length, vectors: batch.vectors.map((each) => takeVector(each, rows)) };
  }
}

/** The rows of an ALIGN BY DEVICE, cut so that each batch is of one device. */
async function* deviceRuns(batches: AsyncIterable<Batch>): AsyncGenerator<Batch> {
  for await (const batch of batches) {
    const { firstRows } = distinctRows([batch.vectors[1] as VectorOf<'bytes'>], batch.length);
    yield* firstRows.map((start, at) => sliceBatch(batch, start, firstRows[at + 1] ?? batch.length));
  }
}

/**
 * Joins the results of several time ranges, each of which lists its devices in the server's order. It gives one
 * device's rows from every range, then the next device's.
 */
function mergeByDevice(streams: Stream<Batch>[], devices: string[], task: Task): AsyncIterable<Batch> {
  return withStreams(streams.length, batchByteLength, task, async function* (start) {
    const parts = streams.map((stream) => start((own) => deviceRuns(stream(own))));
    const heads = await Promise.all(parts.map((part) => part.next()));
    for (const device of devices)
      for (const [at, part] of parts.entries())
        for (; heads[at] && valueText('TEXT', heads[at].vectors[1], 0) === device; heads[at] = await part.next())
          yield heads[at];
    if (heads.some(Boolean)) throw new TidescopeError('server', say.devicesChanged());
  });
}

const NAME = /"(?:[^"]|"")*"|[\p{L}\p{N}_]+/u.source;
const TABLE_NAME = new RegExp(`^(?:${NAME})(?:\\.(?:${NAME}))?`, 'u');

/** SQL for the time of a query's rows. From 2.0.8 on, a table's time column may have any name. */
export async function timeOfSelect(server: Server, { isTable, from }: Select, task: Task): Promise<string> {
  const table = isTable ? TABLE_NAME.exec(from)?.[0] : undefined;
  const columns = table === undefined ? [] : await tryListing(server, `describe ${table}`, task);
  return timeTerm(columns?.find(({ category }) => category === 'TIME')?.columnname ?? undefined);
}

export const extentOfSelect = (server: Server, select: Select, time: string, task: Task): ReturnType<Extent> =>
  select.isTable
    ? tableExtent(server, select.from, time, task)
    : treeExtent(server, [anyDepth(server)], select.from, task);

class BoundedQuery {
  private readonly extent: Extent;
  private closed = false;

  constructor(
    private readonly server: Server,
    private readonly sql: string,
    private readonly select: Select,
    private readonly time: string,
    private readonly task: Task,
  ) {
    this.extent = cacheExtent(() => extentOfSelect(server, select, time, task));
  }

  private async start(range: TimeRange, task: Task): Promise<Result & { sql: string }> {
    const { closed } = this;
    const condition = timeCondition(await narrowForPlanner(this.server, range, this.extent, closed), this.time);
    const sql = condition ? this.select.where(condition) : this.sql;
    try {
      return { ...(await this.server.run(sql, task)), sql };
    } catch (error) {
      if (closed || !wantsBounds(error)) throw error;
      this.closed = true;
      return this.start(range, task);
    }
  }

  async whole(range: TimeRange): Promise<QueryResult> {
    const { sql, ...result } = await this.start(range, this.task);
    const mayStray = this.select.obstacle !== undefined && !covers(range, ALL_TIME);
    const batches = mayStray ? rowsInRange(result, range) : result.batches;
    return { fields: result.fields, batches, script: sql === this.sql ? undefined : sql };
  }

  private async deviceOrder(): Promise<string[]> {
    const sql = `select count(*) from ${this.select.from} where time >= 0 and time <= 0 align by device`;
    return (await this.server.all(sql, this.task)).map(({ device }) => device!);
  }

  async split(range: TimeRange, count: number): Promise<QueryResult> {
    const { server, select, task } = this;
    const ranges = await splitTime(
      server,
      range,
      select.byDevice ? Math.min(count, MAX_CONNECTIONS) : count,
      this.extent,
    );
    if (ranges.length === 1) return this.whole(range);
    if (select.descending) ranges.reverse();
    const devices = select.byDevice ? await this.deviceOrder() : undefined;
    const first = await this.start(ranges[0], task);
    const start = this.start.bind(this);
    const streams = ranges.map(
      (part, at): Stream<Batch> =>
        async function* (own) {
          const { fields, batches } = at ? await start(part, own) : first;
          if (JSON.stringify(fields) !== JSON.stringify(first.fields))
            throw new TidescopeError('server', say.columnsChanged());
          yield* batches;
        },
    );
    const batches = devices ? mergeByDevice(streams, devices, task) : oneAfterAnother(streams, batchByteLength, task);
    return { fields: first.fields, batches, script: `-- The first of ${ranges.length} time ranges\n${first.sql}` };
  }
}

/** The caller has made sure that the statement can be bounded, if there is a range. */
export async function runStatement(
  server: Server,
  sql: string,
  { verb, select, changesData }: Statement,
  { range, partitions = 1 }: { range: TimeRange; partitions?: number },
  task: Task,
): Promise<QueryResult> {
  const tell = (message: Message): void => task.notify(createNotice('info', 'general', message));
  const isBounded = !covers(range, ALL_TIME);
  if (select) {
    const time = isBounded || partitions > 1 ? await timeOfSelect(server, select, task) : 'time';
    const query = new BoundedQuery(server, sql, select, time, task);
    const obstacle = select.obstacle ?? (time === 'time' ? undefined : say.thisOrderBy());
    if (partitions > 1) {
      if (!obstacle) return query.split(range, partitions);
      tell(isBounded ? say.runsWholeInBounds({ obstacle }) : say.runsWhole({ obstacle }));
    }
    return query.whole(range);
  }
  return server.run(sql, task, !changesData && verb !== 'use');
}

/** Marks the device column, and the columns that show a series or a function of one, such as avg(root.a.b). */
export function withTreeRoles(
  fields: Field[],
  select: Select | undefined,
  levelsOf: (path: string) => string[],
): Field[] {
  if (!select) return fields;
  const device = select.byDevice ? fields.find(({ role }) => !role) : undefined;
  return fields.map((field): Field => {
    if (field === device) return { ...field, role: 'device' };
    const [, name, path = field.name] = /^(\w+)\((root\..*)\)$/s.exec(field.name) ?? [];
    const unquoted = path.replace(/`[^`]*`|"[^"]*"/g, 'x');
    if (device || !/^root(\.[^\s.(),*]+){2,}$/.test(unquoted)) return field;
    const levels = levelsOf(path);
    const measurement = name ? `${name}(${levels.at(-1)})` : levels.at(-1)!;
    return { ...field, series: { device: levels.slice(0, -1).join('.'), measurement } };
  });
}
