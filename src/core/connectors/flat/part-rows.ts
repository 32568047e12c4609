// The rows of one reader with the roles of a shape, and with their times on one clock.
import type { FileBatch, FlatReader, ReadRequest } from '../../formats/flat-reader';
import { mapTests, timeBounds, withinRange } from '../../model/predicates';
import type { ColumnTest } from '../../model/predicates';
import { StartOver } from '../../model/series-sink';
import type { Predicate } from '../../model/table';
import type { Task } from '../../model/task';
import { convertTime, MAX_TIME, MIN_TIME, TICKS_PER_SECOND } from '../../model/time';
import type { Clock } from '../../model/time';
import { parseOffset } from '../../model/time-zone';
import type { Field } from '../../model/types';
import type { Batch } from '../../model/vector';
import { withSeries } from '../../table/roles';
import type { SavedRows } from '../../table/rows/saved-rows';
import { timeReader } from '../../table/storable';
import { applyShifts, hasRepeatedHour, repeatLookup } from './clock-changes';
import type { Shift } from './clock-changes';
import type { FileRows } from './file-columns';
import type { Shape } from './shape';

export interface PartRows extends SavedRows {
  /** The name of the table, if the rows make one. */
  readonly name: string | undefined;
  /** The first rows, with every column. */
  readonly sample: Batch;
  read(request: ReadRequest, task: Task): AsyncIterable<FileBatch>;
}

export interface Reading {
  reader: FlatReader;
  rows: FileRows;
  shape: Shape;
  clock: Clock;
  /** The clock on which times without an offset were written. */
  writersClock: Clock;
  /** The saved times are seconds, and the clock's are milliseconds. */
  countsSeconds: boolean;
  /** The name of the table, if the rows make one. */
  name: string | undefined;
  /** The device of bare columns: as the user gave it, and otherwise. */
  device: string | undefined;
  defaultDevice: string;
  /** Absent until the file has been read through. Meeting a repeated hour then throws `StartOver`. */
  shifts: readonly Shift[] | undefined;
  /** It hears what the times have to say for themselves, once for the source. */
  task: Task;
}

function withRoles({ rows, shape: { time, device, tags }, ...reading }: Reading, isTable: boolean): Field[] {
  const fields = rows.fields.map((field, column): Field => {
    if (column === time) return { name: field.name, type: 'TIMESTAMP', role: 'time' };
    if (column === device) return { ...field, role: 'device' };
    return { ...field, role: tags.includes(column) ? 'tag' : undefined };
  });
  return device === undefined && !isTable ? withSeries(fields, reading.device, reading.defaultDevice) : fields;
}

/** A test of the time as one of the saved column, which leaves room for the offset of any zone. */
function testOfSavedTime(test: ColumnTest, saved: Field, clock: Clock): Predicate | undefined {
  if (test.kind !== 'compare') return test;
  if (saved.type !== 'TIMESTAMP' && saved.type !== 'INT64') return undefined;
  const { unit = clock.unit, zoneless } = saved;
  if (unit === clock.unit && !zoneless) return test;
  const { from, to } = timeBounds(test, test.column);
  const room = zoneless ? 86_400n * TICKS_PER_SECOND[clock.unit] : 1n;
  const range = {
    from: from === MIN_TIME ? from : convertTime(from - room, clock.unit, unit),
    to: to === MAX_TIME ? to : convertTime(to + room, clock.unit, unit),
  };
  return withinRange(range, test.column);
}

export function partRows(reading: Reading): PartRows {
  const { reader, rows, shape, clock, writersClock, countsSeconds, shifts, name } = reading;
  const { time } = shape;
  const saved = rows.fields[time];
  const readTimes = timeReader(saved, clock, reading.task, countsSeconds ? TICKS_PER_SECOND.ms : 1n);
  const shownAgainAfter = repeatLookup(writersClock);
  const hasClockChanges = parseOffset(writersClock.zone) === undefined;
  const testOfTime = (test: ColumnTest): Predicate | undefined =>
    countsSeconds ? undefined : testOfSavedTime(test, saved, clock);

  async function* read(request: ReadRequest, task: Task): AsyncGenerator<FileBatch> {
    const predicate =
      request.predicate && mapTests(request.predicate, (test) => (test.column === time ? testOfTime(test) : test));
    const position = request.columns.indexOf(time);
    for await (const batch of rows.batches({ ...request, predicate }, task)) {
      if (position < 0) {
        yield batch;
        continue;
      }
      const hasLocalTimes = hasClockChanges && Boolean(batch.hasLocalTimes || saved.zoneless);
      const times = applyShifts(readTimes(batch.vectors[position]), batch.startRow, shifts ?? []);
      if (!shifts && hasLocalTimes && hasRepeatedHour(times, shownAgainAfter)) throw new StartOver();
      const vectors = batch.vectors.map((vector, at) => (request.columns[at] === time ? times : vector));
      yield { ...batch, vectors, hasLocalTimes };
    }
  }

  const isRawTime = saved.type === 'INT64' || (saved.type === 'TIMESTAMP' && saved.unit === undefined);
  const { native, sample } = rows;
  return {
    name,
    fields: withRoles(reading, name !== undefined),
    timeColumn: time,
    clock,
    rowEstimate: reader.rowEstimate,
    canSeek: reader.canSeek,
    native: native && {
      ...native,
      columns: native.columns.map((sql, at) => (at === time && (!isRawTime || countsSeconds) ? undefined : sql)),
    },
    sample: { length: sample.length, vectors: sample.vectors.with(time, readTimes(sample.vectors[time])) },
    read,
  };
}
