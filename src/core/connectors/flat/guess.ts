// A selection of a flat file that has not been read through. Most queries use only columns that are the same whatever
// the rest of the file holds, and so need not wait for it.
import { timeBounds } from '../../model/predicates';
import type { Selection } from '../../model/selection';
import { StartOver } from '../../model/series-sink';
import type { ScanRequest } from '../../model/table';
import type { Task } from '../../model/task';
import type { Field } from '../../model/types';
import { batchByteLength } from '../../model/vector';
import type { Batch } from '../../model/vector';
import { joinBatches } from '../../model/vector-ops';
import type { Census } from '../../table/rows/census';
import { planForm } from '../../table/rows/form-plan';
import type { FormColumn, FormPlan } from '../../table/rows/form-plan';
import { formTable } from '../../table/rows/form-table';
import { catalogOfRows } from '../../table/rows/row-catalog';
import { keepRange, withoutPadding } from '../../table/rows/saved-rows';
import type { SavedRows } from '../../table/rows/saved-rows';
import { sortBatch } from '../../table/rows/sort-by-time';
import { selectedRange } from '../../table/select';
import { mayLoseDigits } from '../../table/storable';
import type { GuessedTable } from '../source';
import type { FlatPart } from './part';

/** Rows whose order is not known are sorted in memory up to this size. For more, the file is read through. */
const SORTED_BYTES = 32 << 20;
/** Stands for any column that the rest of the file may add, so that `select *` is never answered from a guess. */
const UNKNOWN_COLUMN: Field = { name: '\u0001unknown', type: 'BOOLEAN' };

function sortedInMemory(rows: SavedRows): SavedRows {
  return {
    ...rows,
    async *read(request, task) {
      const range = timeBounds(request.predicate, rows.timeColumn);
      const parts: Batch[] = [];
      let bytes = 0;
      for await (const batch of rows.read(request, task)) {
        const kept = keepRange(withoutPadding(batch), range);
        if (kept.length === 0) continue;
        parts.push(kept);
        bytes += batchByteLength(kept);
        if (bytes > SORTED_BYTES) throw new StartOver();
      }
      if (parts.length) yield { ...sortBatch(joinBatches(parts), 0), startRow: 0 };
    },
  };
}

interface Doubts {
  /** The form's columns whose name, type or place may yet change. */
  columns: Set<number>;
  mayGainColumns: boolean;
}

/** Undefined if the names of all columns are in doubt. */
function findDoubts(part: FlatPart, { rows }: Census, { form, columns, table }: FormPlan): Doubts | undefined {
  const candidates = new Set(part.question().candidates.map(({ column }) => column));
  const mayGainLabels = candidates.size > 0 || part.mayHaveFileDevices;
  if (form === 'rows') return { columns: new Set(), mayGainColumns: part.mayHaveFileDevices };
  if (form === 'wide' && mayGainLabels) return undefined;
  const { sample } = part.columns();
  const dropsEmptyColumns = table === undefined && (part.shape.device !== undefined || part.mayHaveFileDevices);
  const isDoubtful = ({ field, sources: [source], labelOf }: FormColumn): boolean => {
    if (labelOf) return mayGainLabels && table === undefined;
    if (field.role === 'time') return false;
    const saved = rows.fields[source];
    const mayBeRenamed = mayGainLabels && field.name !== saved.name;
    const mayBeEmpty = dropsEmptyColumns && sample.vectors[source].valid?.includes(1) === false;
    return candidates.has(source) || mayBeRenamed || mayBeEmpty || mayLoseDigits(saved, rows.clock);
  };
  const doubtful = [...columns.keys()].filter((at) => isDoubtful(columns[at]));
  return { columns: new Set(doubtful), mayGainColumns: mayGainLabels };
}

export function guessSelection(part: FlatPart, selection: Selection, task: Task): GuessedTable | undefined {
  const { patterns, picks, unfold, allColumns, form } = selection;
  if (patterns?.length || picks?.length || unfold?.length || allColumns || part.reader.sample.length === 0)
    return undefined;
  const census = part.sampleCensus();
  const plan = planForm(census, catalogOfRows(census), selection, task);
  // Whether the devices of a wide row share it depends on whether any time repeats.
  const hasOneDevice = [...census.groups.keys()].every(({ shares }) => shares.length === 1);
  const doubts = plan.isOneToOne && (hasOneDevice || form === 'rows') ? findDoubts(part, census, plan) : undefined;
  if (!doubts) return undefined;
  const { rows: saved, grouper } = census;
  const origin = { saved, grouper, isInOrder: false, inTimeOrder: async () => sortedInMemory(saved) };
  const table = formTable({ origin, plan, range: selectedRange(selection, saved.clock) });
  const isSure = (column: number): boolean => column < plan.columns.length && !doubts.columns.has(column);
  const { native } = table;
  let wasScanned = false;
  return {
    ...table,
    fields: doubts.mayGainColumns ? [...table.fields, UNKNOWN_COLUMN] : table.fields,
    mayGainColumns: doubts.mayGainColumns,
    native: native && { ...native, columns: native.columns.map((sql, at) => (isSure(at) ? sql : undefined)) },
    async *scan(request: ScanRequest, own: Task) {
      // The labels that are not known yet would decide the order of the rows of one time.
      const isOrderKnown = !request.ordered || plan.form !== 'narrow' || !part.mayHaveFileDevices;
      if (!request.columns.every(isSure) || !isOrderKnown) throw new StartOver();
      wasScanned = true;
      yield* table.scan(request, own);
    },
    async confirm(wasReadNatively, own) {
      if (!wasScanned && !wasReadNatively) return false;
      await part.reader.settle?.(own);
      if (part.isOutdated) return false;
      part.tellOfDevices();
      return true;
    },
  };
}
