import type { Clock } from '../../core/model/time';
import type { Field } from '../../core/model/types';
import { desktop } from '../desktop';
import { toast } from '../state/toasts';
import { t } from '../text/text';
import { spansOf, tsvHeader, tsvLines } from './cells';
import type { CellRange } from './cells';
import type { FetchRows } from './row-cache';
import { indexesOf } from './scroll';

const MAX_COPIED_CELLS = 2_000_000;
const CELLS_PER_REQUEST = 50_000;

interface Copy {
  range: CellRange;
  fields: readonly Field[];
  clock: Clock | undefined;
  fetchRows: FetchRows;
  withNames: boolean;
}

export async function copyCells({ range, fields: all, clock, fetchRows, withNames }: Copy): Promise<void> {
  const { rows, columns } = spansOf(range);
  const fields = all.slice(columns.start, columns.end);
  const cells = (rows.end - rows.start) * fields.length;
  if (cells > MAX_COPIED_CELLS) return toast('warning', t('tooManyToCopy', { n: MAX_COPIED_CELLS }));
  const parts = withNames || cells === 0 ? [[tsvHeader(fields)]] : [];
  const step = Math.ceil(CELLS_PER_REQUEST / fields.length);
  const { signal } = new AbortController();
  for (let start = rows.start; start < rows.end; start += step)
    parts.push(
      tsvLines(fields, await fetchRows(start, Math.min(step, rows.end - start), indexesOf(columns), signal), clock),
    );
  await desktop.call('copyText', parts.flat().join('\n'));
  if (cells > 1) toast('info', t('copiedCells', { n: cells }));
}
