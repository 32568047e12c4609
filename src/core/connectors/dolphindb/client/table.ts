// A DolphinDB table as one of ours, with a time column and device columns chosen.
import { dateFromDays, daysFromDate } from '../../../model/dates';
import { TidescopeError } from '../../../model/errors';
import type { Message } from '../../../model/message';
import { say } from '../../../model/messages/dolphindb';
import type { SourceRef } from '../../../model/selection';
import type { Partition, Predicate, ScanRequest, Table } from '../../../model/table';
import type { Task } from '../../../model/task';
import { ALL_TIME, covers, floorDivide, MAX_TIME, MIN_TIME } from '../../../model/time';
import type { Clock, TimeRange } from '../../../model/time';
import type { Field } from '../../../model/types';
import { fixedVector, isNull } from '../../../model/vector';
import type { Batch, Vector, VectorOf } from '../../../model/vector';
import { rowsWhere, takeVector } from '../../../model/vector-ops';
import type { Cluster } from './cluster';
import { DEFAULT_CONNECTIONS, planSharedScan, scanTable } from './scan';
import type { Column, TablePath } from './script';
import { TYPE, TYPES } from './types';

const DAY_MS = 86_400_000n;
const SCRIPTS_SHOWN = 20;

export interface DescribedColumn {
  column: Column;
  field: Field;
}

/** By default the time is the first column with a date and a time of day, and the devices are the SYMBOL columns. */
export function describeColumns(all: readonly Column[], { timeColumn, deviceColumns }: SourceRef): DescribedColumn[] {
  const columns = all.filter(({ code }) => TYPES[code]);
  const find = (name: string, purpose: Message, ...types: string[]): Column => {
    const suited = columns.filter(({ code }) => types.includes(TYPES[code]!.type));
    const found = suited.find((column) => column.name.toLowerCase() === name.toLowerCase());
    if (found) return found;
    const names = suited.length ? suited.map((column) => column.name) : [say.none()];
    throw new TidescopeError('usage', say.unsuitedColumn({ name, purpose, suited: names }));
  };
  const stamps = columns.filter(({ code }) => TYPES[code]!.type === 'TIMESTAMP');
  const time = timeColumn
    ? find(timeColumn, say.timeColumn(), 'TIMESTAMP', 'DATE')
    : (stamps.find(({ code }) => !TYPES[code]!.timeOfDay) ?? stamps[0]);
  const devices =
    deviceColumns?.map((name) => find(name, say.deviceColumn(), 'STRING', 'INT32', 'INT64')) ??
    columns.filter(({ code }) => code === TYPE.SYMBOL);
  return columns.map((column) => {
    const { type, unit } = TYPES[column.code]!;
    const field: Field = {
      name: column.name,
      type,
      ...(unit && { unit, zoneless: true }),
      ...(type === 'DECIMAL' && { scale: column.scale ?? 0 }),
    };
    if (column === time)
      return { column, field: { ...field, type: 'TIMESTAMP', unit: unit ?? 'ms', zoneless: true, role: 'time' } };
    return { column, field: devices.includes(column) ? { ...field, role: 'tag' } : field };
  });
}

const isDateAsTime = ({ column, field }: DescribedColumn): boolean => field.type !== TYPES[column.code]!.type;

/** The predicate with its constants in the server's types: a date that serves as the time is a date again. */
function toServerPredicate(predicate: Predicate, shown: readonly DescribedColumn[]): Predicate {
  if ('terms' in predicate)
    return { ...predicate, terms: predicate.terms.map((term) => toServerPredicate(term, shown)) };
  if (predicate.kind !== 'compare' || !isDateAsTime(shown[predicate.column])) return predicate;
  const days = Number(floorDivide(BigInt(predicate.value), DAY_MS));
  if (predicate.operator === '<>' || Math.abs(days) > 3_000_000) return { kind: 'unknown' };
  return { ...predicate, operator: predicate.operator === '<' ? '<=' : predicate.operator, value: dateFromDays(days) };
}

function toShownVector(described: DescribedColumn, vector: Vector): Vector {
  if (!isDateAsTime(described) || vector.kind !== 'i32') return vector;
  return fixedVector(
    'i64',
    BigInt64Array.from(vector.values, (date) => BigInt(daysFromDate(date)) * DAY_MS),
    vector.valid,
  );
}

/**
 * Filters the rows by time once more. The server treats null as less than any time, and the bounds sent to it may be
 * coarser than ours.
 */
function withinRange(vectors: Vector[], times: VectorOf<'i64'>, { from, to }: TimeRange): Batch {
  const rows = rowsWhere(
    Uint8Array.from({ length: times.length }, (_, row) =>
      Number(!isNull(times, row) && times.values[row] >= from && times.values[row] <= to),
    ),
  );
  return { length: rows.length, vectors: vectors.map((vector) => takeVector(vector, rows)) };
}

export interface TableOptions {
  path: TablePath;
  shown: readonly DescribedColumn[];
  range: TimeRange;
  clock: Clock;
  connections: number | undefined;
  connect(task: Task): Cluster;
}

export interface DolphinTable extends Table {
  /** The scripts of the latest scan. */
  script?: string;
  /** Runs of the table's own partitions, by their keys. */
  partitions(count: number, task: Task): Promise<Partition[]>;
}

export function openTable({
  path,
  shown,
  range,
  clock,
  connections = DEFAULT_CONNECTIONS,
  connect,
}: TableOptions): DolphinTable {
  const columns = shown.map(({ column }) => column);
  const time = shown.findIndex(({ field }) => field.role === 'time');
  const isBounded = !covers(range, ALL_TIME);
  if (isBounded && time < 0) throw new TidescopeError('usage', say.noTimeColumn({ table: path.table }));
  const bounds: Predicate[] = [];
  if (range.from > MIN_TIME) bounds.push({ kind: 'compare', column: time, operator: '>=', value: range.from });
  if (range.to < MAX_TIME) bounds.push({ kind: 'compare', column: time, operator: '<=', value: range.to });
  const withinBounds = (...terms: Predicate[]): Predicate =>
    toServerPredicate({ kind: 'and', terms: [...bounds, ...terms] }, shown);

  async function* scan({ columns: asked, predicate, partition }: ScanRequest, task: Task): AsyncGenerator<Batch> {
    const cluster = connect(task);
    const needed = isBounded ? [...asked, time] : asked;
    // A script must select some column, even where only the rows are counted.
    const wanted = needed.length ? needed : [0];
    const onScripts = (scripts: string[]): void => {
      const rest = scripts.length - SCRIPTS_SHOWN;
      table.script = [
        ...scripts.slice(0, SCRIPTS_SHOWN),
        ...(rest > 0 ? [`// and ${rest} more of the same kind`] : []),
      ].join('\n');
    };
    // A partition may refer to the selection's pieces by position, so the predicate must not remove any of them.
    const filter = withinBounds(...(predicate && !partition ? [predicate] : []));
    try {
      for await (const batch of scanTable(
        cluster,
        { path, columns, wanted, predicate: filter, connections, share: partition, onScripts },
        task,
      )) {
        const vectors = batch.vectors.map((vector, at) => toShownVector(shown[wanted[at]], vector));
        const own = vectors.slice(0, asked.length);
        yield isBounded
          ? withinRange(own, vectors.at(-1) as VectorOf<'i64'>, range)
          : { length: batch.length, vectors: own };
      }
    } finally {
      cluster.close();
    }
  }

  async function partitions(count: number, task: Task): Promise<Partition[]> {
    const cluster = connect(task);
    const planning = { path, columns, predicate: withinBounds() };
    const pieces = await planSharedScan(cluster, planning, task).finally(() => cluster.close());
    const shares = Math.min(count, pieces.length);
    return Array.from({ length: shares }, (_, at) => {
      const [start, end] = [at, at + 1].map((share) => Math.floor((share * pieces.length) / shares));
      return { range, devices: { start, end }, keys: pieces.slice(start, end).map(({ keys }) => keys) };
    });
  }

  const table: DolphinTable = { name: path.table, fields: shown.map(({ field }) => field), clock, scan, partitions };
  return table;
}
