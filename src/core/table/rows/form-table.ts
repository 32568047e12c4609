// A form of saved rows as a table that can be scanned.
import { mapTests, withinRange } from '../../model/predicates';
import type { NativeScan, Predicate, ScanRequest, Table } from '../../model/table';
import type { Task } from '../../model/task';
import { ALL_TIME, covers, intersect } from '../../model/time';
import type { TimeRange } from '../../model/time';
import type { Batch } from '../../model/vector';
import { pace } from '../../storage/pace';
import type { RowGrouper } from './devices';
import type { FormPlan } from './form-plan';
import { keepRange, withoutPadding } from './saved-rows';
import type { SavedRows } from './saved-rows';
import { Shaper } from './shaper';
import { withWholeTimes } from './whole-times';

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
