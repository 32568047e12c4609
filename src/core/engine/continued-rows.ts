// The rows of a server that is followed: those that were fetched before, and then only the newer ones.
import type { SelectedTable, Source } from '../connectors/source';
import type { Selection } from '../model/selection';
import type { Task } from '../model/task';
import { maxTime, TICKS_PER_SECOND } from '../model/time';
import type { RowAccess } from '../table/row-access';
import { selectedRange } from '../table/select';
import type { Browser } from './browser';

/** Devices report at their own pace, so rows up to this much older than the newest one are fetched again. */
const OVERLAP_SECONDS = 60n;
const COPIED_ROWS = 16_384;

const sameColumns = (a: Pick<SelectedTable, 'fields'>, b: Pick<SelectedTable, 'fields'>): boolean =>
  JSON.stringify(a.fields) === JSON.stringify(b.fields);

/**
 * `table` is the selection as the server has it now, and is returned as it is where nothing can be spared. The rows of
 * `earlier` are copied when the result is scanned, which it may be once, and `release` is called once that is over.
 */
export async function continueRows(
  table: SelectedTable,
  earlier: Browser,
  { source, selection, release }: { source: Source; selection: Selection; release(): void },
  task: Task,
): Promise<SelectedTable> {
  const { timeColumn, clock } = earlier.info;
  const latest = earlier.latestFetched();
  const range = selectedRange(selection, clock);
  const cut = maxTime(range.from, (latest ?? 0n) - OVERLAP_SECONDS * TICKS_PER_SECOND[clock.unit]);
  const canContinue = timeColumn !== undefined && latest !== undefined && sameColumns(table, earlier.table);
  const newer = canContinue ? await source.select({ ...selection, from: String(cut) }, task) : undefined;
  if (!newer || !sameColumns(table, newer)) {
    release();
    return table;
  }
  const keptRows = await earlier.rows.locate(cut, task);
  // Letting go of the earlier rows keeps each version from holding all those before it in memory.
  let old: RowAccess | undefined = earlier.rows;
  return {
    ...table,
    async *scan(request, own) {
      for (let start = 0; start < keptRows; start += COPIED_ROWS)
        yield await old!.rows(start, Math.min(COPIED_ROWS, keptRows - start), request.columns, own);
      old = undefined;
      release();
      yield* newer.scan(request, own);
    },
  };
}
