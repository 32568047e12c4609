// A form of saved rows as a table that can be scanned.
import { mapTests, withinRange } from '../../model/predicates';
import type { NativeScan, Predicate, ScanRequest, Table } from '../../model/table';
import type { Task } from '../../model/task';
import { ALL_TIME, covers, intersect } from '../../model/time';
import type { TimeRange } from '../../model/time';
import { isNull } from '../../model/vector';
import type { Batch, VectorOf } from '../../model/vector';
import { joinBatches, sliceBatch } from '../../model/vector-ops';
import { pace } from '../../storage/pace';
import type { RowGrouper } from './devices';
import type { FormPlan } from './form-plan';
import { keepRange, withoutPadding } from './saved-rows';
import type { PlacedBatch, SavedRows } from './saved-rows';
import { Shaper } from './shaper';

/** The rows behind every form of one source. */
export interface RowOrigin {
  saved: SavedRows;
  grouper: RowGrouper;
  /** Whether the saved rows are known to be in time order already. */
  isInOrder: boolean;
  /** The same rows by time, without padding. They are sorted into a temporary file if they must be. */
  inTimeOrder(task: Task): Promise<SavedRows>;
}

export interface FormView {
  origin: RowOrigin;
  plan: FormPlan;
  range: TimeRange;
}

const slicePlaced = (batch: PlacedBatch, start: number, end: number): PlacedBatch => ({
  ...sliceBatch(batch, start, end),
  startRow: batch.startRow + start,
});

/** The rows [start, end) of a batch in time order that have the same time as one of them. */
function stretchOfTime(batch: Batch, row: number): { start: number; end: number } {
  const times = batch.vectors[0] as VectorOf<'i64'>;
  const isSame = (other: number): boolean => times.values[other] === times.values[row] && !isNull(times, other);
  let [start, end] = [row, row + 1];
  while (start > 0 && isSame(start - 1)) start--;
  while (end < batch.length && isSame(end)) end++;
  return { start, end };
}

function continuesTime(before: Batch, after: Batch): boolean {
  const [earlier, later] = [before, after].map(({ vectors }) => vectors[0] as VectorOf<'i64'>);
  return !isNull(later, 0) && earlier.values.at(-1) === later.values[0];
}

/** Cuts batches that are in time order anew, so that the rows of each time are in one batch. */
export async function* withWholeTimes(batches: AsyncIterable<PlacedBatch>): AsyncGenerator<PlacedBatch> {
  let held: PlacedBatch[] = [];
  const release = (): PlacedBatch => ({ startRow: held[0].startRow, ...joinBatches(held.splice(0)) });
  for await (const batch of batches) {
    const last = held.at(-1);
    if (!last || !continuesTime(last, batch)) {
      if (last) yield release();
      held = [batch];
      continue;
    }
    const { start } = stretchOfTime(last, last.length - 1);
    if (start > 0) {
      yield slicePlaced(last, 0, start);
      held = [slicePlaced(last, start, last.length)];
    }
    const { end } = stretchOfTime(batch, 0);
    held.push(slicePlaced(batch, 0, end));
    if (end === batch.length) continue;
    yield release();
    held = [slicePlaced(batch, end, batch.length)];
  }
  if (held.length) yield release();
}

/** The saved column that holds exactly the values of a form's column, if one does. */
function savedColumnOf({ columns, conversions, isOneToOne }: FormPlan, at: number): number | undefined {
  const { field, sources } = columns[at];
  const isSame = field.role === 'time' || (isOneToOne && !conversions.has(sources[0]));
  return isSame ? sources[0] : undefined;
}

function predicateOnSaved({ origin, plan }: FormView, predicate: Predicate | undefined, range: TimeRange): Predicate {
  const own = mapTests(predicate ?? { kind: 'unknown' }, (test) => {
    const column = savedColumnOf(plan, test.column);
    return column === undefined ? undefined : { ...test, column };
  });
  return { kind: 'and', terms: [own, withinRange(range, origin.saved.timeColumn)] };
}

export const shaperOf = ({ origin, plan }: FormView, columns: readonly number[], ordered: boolean): Shaper =>
  new Shaper(plan, origin.grouper, origin.saved.timeColumn, columns, ordered);

/** The rows that a form is made from, in the order that the form has. */
export const orderedRowsOf = async ({ origin, plan }: FormView, task: Task): Promise<SavedRows> =>
  plan.form === 'rows' ? origin.saved : origin.inTimeOrder(task);

async function* scanForm(view: FormView, request: ScanRequest, task: Task): AsyncGenerator<Batch> {
  const { origin, plan } = view;
  const range = intersect(view.range, request.partition?.range ?? ALL_TIME);
  const shaper = shaperOf(view, request.columns, request.ordered);
  const rows = request.ordered || shaper.joinsTimes ? await orderedRowsOf(view, task) : origin.saved;
  const predicate = predicateOnSaved(view, request.predicate, range);
  const batches = rows.read({ columns: shaper.needs, predicate }, task);
  for await (const batch of shaper.joinsTimes ? withWholeTimes(batches) : batches) {
    yield* shaper.shape(keepRange(plan.form === 'rows' ? batch : withoutPadding(batch), range));
    await pace(task);
  }
}

function nativeScanOf({ origin, plan, range }: FormView): NativeScan | undefined {
  const { native } = origin.saved;
  if (!native || !plan.isOneToOne || !covers(range, ALL_TIME)) return undefined;
  const hasTies = plan.form === 'narrow' && origin.grouper.rule.labelColumns.length > 0;
  return {
    ...native,
    columns: plan.columns.map((_, at) => native.columns[savedColumnOf(plan, at) ?? -1]),
    ordered: native.ordered && (plan.form === 'rows' || (origin.isInOrder && !hasTies)),
  };
}

export function formTable(view: FormView): Table {
  const { origin, plan, range } = view;
  return {
    name: plan.table,
    fields: plan.columns.map(({ field }) => field),
    clock: origin.saved.clock,
    rowEstimate: covers(range, ALL_TIME) && plan.isOneToOne ? origin.saved.rowEstimate : undefined,
    native: nativeScanOf(view),
    scan: (request, task) => scanForm(view, request, task),
  };
}
