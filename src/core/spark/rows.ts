// The rows that one task of a Spark job reads.
import type { SourceRef, View } from '../model/selection';
import type { Table } from '../model/table';
import type { Task } from '../model/task';
import { ALL_TIME } from '../model/time';
import type { Field } from '../model/types';
import type { SelectedTable, Source } from '../connectors/source';
import type { Needs, SparkTask } from './contract';

/** What a step needs of the engine. */
export interface Opener {
  withSource<Result>(ref: SourceRef, task: Task, work: (source: Source) => Promise<Result>): Promise<Result>;
  withTable<Result>(view: View, task: Task, work: (table: SelectedTable) => Promise<Result>): Promise<Result>;
}

/**
 * Opens a task's rows. A statement in a server's own SQL ignores the selection, so the selection's form is applied to
 * its result.
 */
export function withRows<Result>(
  engine: Opener,
  source: SourceRef,
  { selection = {}, sql }: SparkTask,
  task: Task,
  work: (table: SelectedTable) => Promise<Result>,
): Promise<Result> {
  const query = sql === undefined ? undefined : { text: sql, reshape: selection.form };
  return engine.withTable({ source, selection, sql: query }, task, work);
}

/** The first column stays in any case, since a table of no columns has no rows to count. */
export function neededColumns(fields: readonly Field[], { names }: Needs = {}): number[] {
  const wanted = names && new Set(names);
  const isWanted = (name: string): boolean => !wanted || wanted.has(name) || wanted.has(name.toLowerCase());
  return fields.flatMap(({ name }, at) => (at === 0 || isWanted(name) ? [at] : []));
}

/**
 * Narrows a table to the columns that the job needs, and to this task's share of a server's partitions. The time range
 * is already in the selection.
 */
export function narrowToTask(table: Table, { needs, part }: SparkTask): Table {
  const kept = neededColumns(table.fields, needs);
  const partition = part?.devices && { range: ALL_TIME, devices: part.devices, keys: part.keys };
  return {
    name: table.name,
    clock: table.clock,
    fields: kept.map((at) => table.fields[at]),
    scan: ({ columns, ordered }, task) =>
      table.scan({ columns: columns.map((at) => kept[at]), ordered, partition }, task),
  };
}
