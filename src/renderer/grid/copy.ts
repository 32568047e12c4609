import type { Clock } from '../../core/model/time';
import { desktop } from '../desktop';
import { toast } from '../state/toasts';
import { t } from '../text/text';
import type { GridColumn } from './arrangement';
import { spansOf, tsvHeader, tsvLines } from './cells';
import type { CellRange } from './cells';
import type { FetchRows } from './row-cache';

const MAX_COPIED_CELLS = 2_000_000;
const CELLS_PER_REQUEST = 50_000;

interface Copy {
  range: CellRange;
  shown: readonly GridColumn[];
  clock: Clock | undefined;
  fetchRows: FetchRows;
  withNames: boolean;
}

/** Copies the range as it is shown: in the user's order, and without hidden columns. */
export async function copyCells({ range, shown, clock, fetchRows, withNames }: Copy): Promise<void> {
  const { rows, columns } = spansOf(range);
  const copied = shown.slice(columns.start, columns.end);
  const fields = copied.map(({ field }) => field);
  const fieldIndexes = copied.map(({ fieldIndex }) => fieldIndex);
  const cells = (rows.end - rows.start) * fields.length;
  if (cells > MAX_COPIED_CELLS) return toast('warning', t('tooManyToCopy', { n: MAX_COPIED_CELLS }));
  const parts = withNames || cells === 0 ? [[tsvHeader(fields)]] : [];
  const step = Math.ceil(CELLS_PER_REQUEST / fields.length);
  const { signal } = new AbortController();
  for (let start = rows.start; start < rows.end; start += step) {
    const batch = await fetchRows(start, Math.min(step, rows.end - start), fieldIndexes, signal);
    parts.push(tsvLines(fields, batch, clock));
  }
  await desktop.call('copyText', parts.flat().join('\n'));
  if (cells > 1) toast('info', t('copiedCells', { n: cells }));
}
