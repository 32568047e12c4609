// Computes the formulas of a selection, each once for all the views and requests that use it.
import { computeFormula } from '../analysis/formulas/compute';
import type { ComputedSeries } from '../analysis/formulas/computed-series';
import type { LeaseFormula } from '../analysis/formulas/extended-charts';
import { extendSource } from '../analysis/formulas/extended-source';
import { formulasUsedBy, needsNoHistory } from '../analysis/formulas/references';
import type { Source } from '../connectors/source';
import { TidescopeError } from '../model/errors';
import type { ErrorCode } from '../model/errors';
import { tickedFormulas } from '../model/formulas';
import { formulaMessages as say } from '../model/messages/formulas';
import type { Formula, Selection } from '../model/selection';
import { closeWithTask, createNotice } from '../model/task';
import type { Task } from '../model/task';
import { ALL_TIME } from '../model/time';
import type { TimeRange } from '../model/time';
import type { DataType } from '../model/types';
import { selectedRange } from '../table/select';
import { computedFormulasOf } from './computed-formulas';
import type { Outcome } from './computed-formulas';
import { cacheKey } from './keys';
import { endScope, taskEndingWithScope } from './scope';
import type { Scope } from './scope';
import { Shared } from './shared';
import type { Lease } from './shared';

/** These failures are the formula's own, and leave the rest of a selection usable. */
const FAULT_CODES: ErrorCode[] = ['sql', 'usage', 'not-found', 'unsupported', 'limit'];

interface Formulas {
  source: Source;
  all: readonly Formula[];
  outcomes: Shared<Outcome>;
  isTrial: boolean;
  /** All that is needed of a formula that `needsNoHistory`. */
  range: TimeRange;
}

async function findOutcome(formulas: Formulas, formula: Formula, lasting: Task): Promise<Outcome> {
  const scope: Scope = [];
  const task = taskEndingWithScope(scope, lasting);
  async function other(used: Formula): Promise<ComputedSeries> {
    const { value, release } = await leaseOutcome({ ...formulas, range: ALL_TIME }, used, task);
    scope.push(release);
    if (value.series) return value.series;
    throw new TidescopeError('usage', say.otherFails({ name: used.name, cause: value.fault!.data }));
  }
  try {
    const series = await computeFormula({ ...formulas, formula, other }, task);
    return { series, close: () => series.close() };
  } catch (error) {
    if (error instanceof TidescopeError && FAULT_CODES.includes(error.code)) return { fault: error, async close() {} };
    throw error;
  } finally {
    endScope(scope);
  }
}

function leaseOutcome(formulas: Formulas, formula: Formula, task: Task): Promise<Lease<Outcome>> {
  const { all, outcomes } = formulas;
  const namesakes = all.filter(({ device, name }) => device === formula.device && name === formula.name);
  const range = needsNoHistory(formula, all) ? formulas.range : ALL_TIME;
  const key = cacheKey([
    formula,
    namesakes.indexOf(formula),
    formulasUsedBy(formula, all),
    `${range.from} ${range.to}`,
  ]);
  return outcomes.lease(key, (lasting) => findOutcome({ ...formulas, range }, formula, lasting), task);
}

/** Whether a formula may be part of a selection. One whose table the source lacks is, so that its fault is told. */
function mayBeSelected({ table }: Formula, selection: Selection, { info }: Source): boolean {
  if (selection.table === undefined || table?.toLowerCase() === selection.table.toLowerCase()) return true;
  if (table === undefined) return info.models.every((model) => model === 'table');
  return !info.tables.includes(table) && !Object.hasOwn(info.fullTableNames ?? {}, table);
}

/** The formulas of one name in a table share a column. */
function findTypeClash({ device, info }: ComputedSeries, others: ComputedSeries[]): TidescopeError | undefined {
  const rival = others.find(
    (other) => device.table && other.device.table?.name === device.table.name && other.info.name === info.name,
  );
  if (!rival || rival.info.type === info.type) return undefined;
  return new TidescopeError('usage', say.otherType({ type: rival.info.type }));
}

/**
 * A server is spared what lies outside the selection, unless a weighted mean looks before it. A file's formula is
 * computed once for all ranges.
 */
function neededRange({ points, info }: Source, selection: Selection): TimeRange {
  return points && !selection.aggregates?.includes('weighted') ? selectedRange(selection, info.clock) : ALL_TIME;
}

/** See `withFormulas`. */
export async function addFormulas(
  source: Source,
  selection: Selection,
  isStrict: boolean,
  task: Task,
): Promise<Source> {
  const formulas = {
    source,
    all: selection.formulas ?? [],
    outcomes: computedFormulasOf(source),
    isTrial: false,
    range: neededRange(source, selection),
  };
  function tellOf({ name }: Formula, { code, data: cause }: TidescopeError, own: Task): void {
    if (isStrict) throw new TidescopeError(code, say.notExported({ name, cause }));
    own.notify(createNotice('warning', 'general', say.leftOut({ name, title: source.info.title, cause })));
  }
  const ticked: ComputedSeries[] = [];
  for (const formula of tickedFormulas(selection).filter((each) => mayBeSelected(each, selection, source))) {
    const { value, release } = await leaseOutcome(formulas, formula, task);
    closeWithTask({ close: async () => release() }, task);
    const fault = value.fault ?? findTypeClash(value.series!, ticked);
    if (fault) tellOf(formula, fault, task);
    else ticked.push(value.series!);
  }
  const lease: LeaseFormula = async (formula, own) => {
    const { value, release } = await leaseOutcome(formulas, formula, own);
    if (value.fault) tellOf(formula, value.fault, own);
    return { value: value.series, release };
  };
  return extendSource(source, ticked, lease);
}

/** The type of a formula's values, or else its fault, as far as they can be told without reading a point. */
export async function checkFormula(source: Source, all: Formula[], formula: Formula, task: Task): Promise<DataType> {
  const outcomes = new Shared<Outcome>(all.length);
  try {
    const { series, fault } = await findOutcome(
      { source, all, outcomes, isTrial: true, range: ALL_TIME },
      formula,
      task,
    );
    if (fault) throw fault;
    return series!.info.type;
  } finally {
    await outcomes.close();
  }
}
