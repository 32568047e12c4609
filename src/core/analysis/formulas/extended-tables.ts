// A selection with formulas as a table, in the wide or the narrow form.
import type { SelectedTable } from '../../connectors/source';
import type { ChartDevice } from '../../model/chart';
import type { Selection } from '../../model/selection';
import type { SeriesStore } from '../../model/series';
import type { ScanRequest } from '../../model/table';
import type { Task } from '../../model/task';
import { hull, intersect, unite } from '../../model/time';
import type { TimeRange } from '../../model/time';
import { typedName, VECTOR_KIND } from '../../model/types';
import type { Field } from '../../model/types';
import type { Batch } from '../../model/vector';
import { chartDevicesOfLayout } from '../../table/chart-devices';
import { layOut } from '../../table/layout';
import { estimateRows } from '../../table/partitions';
import { RowIndex } from '../../table/row-index';
import { scanSeries } from '../../table/scan';
import { selectedRange } from '../../table/select';
import { wideField } from '../../table/wide-fields';
import { addSeriesToBatches } from './add-series';
import type { ComputedSeries } from './computed-series';

/** What a table has whose rows are those of the stored selection and of the formulas together. */
function headOf(
  stored: SelectedTable,
  formulas: readonly ComputedSeries[],
  range: TimeRange,
): Omit<SelectedTable, 'fields' | 'scan'> {
  const { name, form, clock, extent } = stored;
  const computed = hull(formulas.map(({ info }) => info.range));
  const within = computed && unite([intersect(computed, range)])[0];
  return {
    name,
    form,
    clock,
    extent,
    // The range of a server's selection is not known, and that of its formulas would not cover it.
    range: extent ? undefined : hull([stored.range, within]),
  };
}

/** `store` has the formulas among its series, so any row can be had without reading those before it. */
export function tableOfStore(
  stored: SelectedTable,
  store: SeriesStore,
  formulas: readonly ComputedSeries[],
  selection: Selection,
  task: Task,
): SelectedTable {
  const view = { store, layout: layOut(store.catalog, selection, task), range: selectedRange(selection, stored.clock) };
  return {
    ...headOf(stored, formulas, view.range),
    fields: view.layout.columns.map(({ field }) => field),
    rowEstimate: estimateRows(view),
    hasUniqueRows: true,
    scan: (request, own) => scanSeries(view, request, own),
    windows: () => new RowIndex(view),
  };
}

/** A formula's device, with the labels that it has in the narrow form. */
export function chartDeviceOfFormula(
  { catalog, device }: ComputedSeries,
  { unfold }: Selection,
  task: Task,
): ChartDevice {
  const layout = layOut(catalog, { form: 'narrow', table: device.table?.name, unfold }, { ...task, notify() {} });
  return chartDevicesOfLayout(layout)[0];
}

/** Adds the formula's field to the list, unless a column of the narrow form has its name and type. Gives its place. */
function placeField(fields: Field[], { device, info }: ComputedSeries, isWide: boolean): number {
  const { type } = info;
  const field = isWide ? wideField(device, info, 0, 0).field : { name: info.name, type };
  for (let { name } = field; ; name = typedName(name, type)) {
    const at = fields.findIndex((other) => other.name === name);
    if (at < 0) return fields.push({ ...field, name }) - 1;
    if (!isWide && !fields[at].role && fields[at].type === type) return at;
  }
}

/** For a flat file or a server, whose rows are kept as they come, with their repeated times. */
export function extendTable(
  stored: SelectedTable,
  formulas: readonly ComputedSeries[],
  selection: Selection,
  task: Task,
): SelectedTable {
  const range = selectedRange(selection, stored.clock);
  const isWide = stored.form === 'wide';
  const fields = [...stored.fields];
  const placed = formulas.map((formula) => ({
    formula,
    field: placeField(fields, formula, isWide),
    labels: isWide ? [] : chartDeviceOfFormula(formula, selection, task).labels,
  }));
  // In both forms the time comes first, and the labels follow it.
  const keyColumns = fields.flatMap(({ role }, at) => (role ? [at] : []));

  async function* scan({ columns }: ScanRequest, own: Task): AsyncGenerator<Batch> {
    const read = [...new Set([...keyColumns, ...columns.filter((at) => at < stored.fields.length)])];
    const held = [...new Set([...read, ...placed.map(({ field }) => field)])];
    const kinds = held.slice(1).map((at) => VECTOR_KIND[fields[at].type]);
    const added = placed.map(({ formula, field, labels }) => ({
      column: held.indexOf(field) - 1,
      labels,
      read: () => formula.points(unite([range]), own),
    }));
    const places = columns.map((at) => held.indexOf(at));
    const batches = stored.scan({ columns: read, ordered: true }, own);
    for await (const { length, vectors } of addSeriesToBatches(batches, kinds, added, own))
      yield { length, vectors: places.map((place) => vectors[place]) };
  }
  return { ...headOf(stored, formulas, range), fields, rowEstimate: stored.rowEstimate, scan };
}
