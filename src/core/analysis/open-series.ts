// Reads a source, or any table with times, as series that keep the types which the source gives them.
import type { Source } from '../connectors/source';
import type { SeriesInput } from '../export/input';
import { createSplitter } from '../export/split-rows';
import { timedRows } from '../export/timed-rows';
import { TidescopeError } from '../model/errors';
import { rowMessages } from '../model/messages/rows';
import { quoteLevel } from '../model/paths';
import type { Selection } from '../model/selection';
import type { SeriesStore } from '../model/series';
import type { Table } from '../model/table';
import type { Task } from '../model/task';
import type { Clock } from '../model/time';
import { stemOf } from '../storage/locations';

/** A selection of a store, which can be read in any order and as often as needed. */
export interface StoredSelection {
  store: SeriesStore;
  selection: Selection;
  clock: Clock;
}

/** Rows that arrive once. */
export type ArrivingRows = Pick<SeriesInput, 'rows' | 'clock' | 'rowEstimate' | 'devices'>;

export type OpenSeries = StoredSelection | ArrivingRows;

export interface TableNaming {
  /** Names the table, or the device of bare columns, when nothing else does. */
  defaultName: string;
  device?: string;
  unfold?: string[];
}

export function seriesOfTable(table: Table, { defaultName, device, unfold }: TableNaming, task: Task): ArrivingRows {
  const timed = timedRows(table, unfold, true, task);
  const defaultDevice = `root.${quoteLevel(defaultName)}`;
  const options = { device, defaultDevice, tableName: timed.name ?? defaultName, toTable: false, keepsDecimals: true };
  const { clock, rowEstimate } = timed;
  return { clock, rowEstimate, rows: createSplitter(timed, options, task).split(timed.batches(task)) };
}

/** The selected series of the tree and of every table. */
export async function seriesOfSource(source: Source, selection: Selection, task: Task): Promise<OpenSeries> {
  if (source.series) return source.series(selection, task, { keepsDecimals: true });
  if (source.store) return { store: await source.store(task), selection, clock: source.info.clock };
  if (source.rows) throw new TidescopeError('usage', rowMessages.noTimeColumn({ title: source.info.title }));
  return seriesOfTable(await source.select(selection, task), { defaultName: stemOf(source.info.title) }, task);
}

/** Passes the rows on, and reports how many have come. */
export async function* withProgress({ rows, rowEstimate }: ArrivingRows, task: Task): ArrivingRows['rows'] {
  let done = 0;
  for await (const piece of rows) {
    yield piece;
    done += piece.times.length;
    task.progress({ unit: 'rows', done, total: rowEstimate && Math.max(done, rowEstimate) });
  }
}
