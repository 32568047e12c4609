// Reads a source, or any table with times, as a set of series.
import type { Source } from '../connectors/source';
import { createSplitter } from '../export/split-rows';
import { timedRows } from '../export/timed-rows';
import { quoteLevel } from '../model/paths';
import type { Selection } from '../model/selection';
import type { Table } from '../model/table';
import type { Task } from '../model/task';
import { stemOf } from '../storage/locations';
import { setOfRows, setOfStore } from './series-set';
import type { SeriesSet } from './series-set';

export interface TableNaming {
  /** Names the table, or the device of bare columns, when nothing else does. */
  defaultName: string;
  device?: string;
  unfold?: string[];
}

/** The table is read once. */
export function setOfTable(table: Table, { defaultName, device, unfold }: TableNaming, task: Task): Promise<SeriesSet> {
  const timed = timedRows(table, unfold, true, task);
  const defaultDevice = `root.${quoteLevel(defaultName)}`;
  const options = { device, defaultDevice, tableName: timed.name ?? defaultName, toTable: false, keepsDecimals: true };
  return setOfRows({ ...timed, rows: createSplitter(timed, options, task).split(timed.batches(task)) }, task);
}

/** The selected series of the tree and of every table, each with the type that the source gives it. */
export async function setOfSource(source: Source, selection: Selection, task: Task): Promise<SeriesSet> {
  if (source.series) return setOfRows(await source.series(selection, task, { keepsDecimals: true }), task);
  if (source.store) return setOfStore(await source.store(task), selection, source.info.clock, task);
  return setOfTable(await source.select(selection, task), { defaultName: stemOf(source.info.title) }, task);
}
