// How saved rows become the rows of a form: which of them count, and where each column takes its values from.
import type { Selection, SelectionForm } from '../../model/selection';
import type { DeviceIdentity } from '../../model/series';
import type { Task } from '../../model/task';
import { isText, sharedValueUnit } from '../../model/types';
import type { Field } from '../../model/types';
import { layOut } from '../layout';
import type { Column, Layout } from '../layout';
import { selectEverywhere } from '../select';
import type { SelectedDevice } from '../select';
import type { StorableColumn } from '../storable';
import type { Census } from './census';
import type { RowGroup, Share } from './devices';
import type { RowCatalog } from './row-catalog';
import type { SavedRows } from './saved-rows';

export interface FormColumn {
  field: Field;
  /** The saved columns that its values come from. */
  sources: number[];
  /** For a column that names the device. If it has a source too, that holds the same texts. */
  labelOf?(device: DeviceIdentity): string | null;
}

/** What a device's share of a saved row adds to the form. */
export interface Placement {
  device: DeviceIdentity;
  /** The share counts only if one of these saved columns has a value. Absent if it always counts. */
  deciding?: number[];
  /** Whether it also counts when no share of the row does, which keeps a row of nulls. */
  takesEmptyRows?: boolean;
  /** From the form's columns to the saved ones. Absent if each column takes its only source. */
  sources?: Map<number, number>;
}

export interface FormPlan {
  form: SelectionForm;
  table?: string;
  columns: FormColumn[];
  conversions: ReadonlyMap<number, StorableColumn>;
  /** Whether each saved row makes exactly one row, and each column has at most one source. */
  isOneToOne: boolean;
  /** Every saved column that decides whether a share counts. */
  deciding: number[];
  /** The selected devices, for charts. */
  devices: SelectedDevice[];
  place(group: RowGroup): Placement[];
}

const selectsAllSeries = ({ info, series, everyRow }: SelectedDevice): boolean =>
  info.table ? everyRow : series.length === info.series.length;

/** Every column and every row, as they were saved. */
function planSavedRows({ fields }: SavedRows, table: string | undefined): FormPlan {
  return {
    form: 'rows',
    table,
    columns: fields.map((field, column) => ({ field: { ...field, series: undefined }, sources: [column] })),
    conversions: new Map(),
    isOneToOne: true,
    deciding: [],
    devices: [],
    place: ({ shares }) => [{ device: shares[0].device }],
  };
}

/** The saved rows of the selected devices, without the values of series that are not selected. */
function planRowsForm(census: Census, { catalog, bindings }: RowCatalog, selection: Selection, task: Task): FormPlan {
  const { fields } = census.rows;
  const devices = selectEverywhere(catalog, selection, task).flatMap((group) => group.devices);
  const isOneTable = catalog.tables.length === 1 && catalog.devices.every(({ table }) => table);
  const onlyTable = isOneTable ? catalog.tables[0].name : undefined;
  const whole = { ...planSavedRows(census.rows, onlyTable), devices };
  if (devices.length === catalog.devices.length && devices.every(selectsAllSeries)) return whole;
  const selected = new Map(devices.map((device) => [device.index, device]));
  const columnsOf = (share: Share): number[] => {
    const { device, columns } = bindings.get(share)!;
    const chosen = selected.get(device);
    if (chosen && selectsAllSeries(chosen)) return share.series.map(({ column }) => column);
    return chosen?.series.flatMap((series) => columns.get(series) ?? []) ?? [];
  };
  const labels = fields.flatMap(({ role }, column) => (role ? [column] : []));
  const used = new Set([...labels, ...[...bindings.keys()].flatMap(columnsOf)]);
  const columns = whole.columns.filter((_, column) => used.has(column));
  const positions = new Map(columns.map(({ sources }, at) => [sources[0], at]));
  const place = ({ shares }: RowGroup): Placement[] => {
    const first = shares.find((share) => selected.has(bindings.get(share)!.device));
    const kept = [...labels, ...shares.flatMap(columnsOf)];
    const sources = new Map(kept.map((column) => [positions.get(column)!, column]));
    return first ? [{ device: first.device, sources }] : [];
  };
  return { ...whole, columns, isOneToOne: false, place };
}

/** For each selected device, by its index in the catalog: from its series to the form's columns. */
function mapSeriesToColumns({ devices, columns }: Layout): Map<number, Map<number, number>> {
  const targets = new Map(devices.map(({ index }) => [index, new Map<number, number>()]));
  columns.forEach((column, at) => {
    if (column.kind === 'values')
      for (const { device, series } of column.cells) targets.get(devices[device].index)!.set(series, at);
  });
  return targets;
}

function placeGroups(census: Census, { bindings }: RowCatalog, layout: Layout): Map<RowGroup, Placement[]> {
  const selected = new Map(layout.devices.map((device) => [device.index, device]));
  const targets = mapSeriesToColumns(layout);
  const placeGroup = ({ shares }: RowGroup): Placement[] => {
    const chosen = shares.map((share) => selected.get(bindings.get(share)!.device));
    const isWhole = chosen.every((device) => device && selectsAllSeries(device));
    return shares.flatMap((share, at) => {
      if (!chosen[at]) return [];
      const { device, columns } = bindings.get(share)!;
      const sources = new Map<number, number>();
      for (const [series, target] of targets.get(device)!)
        if (columns.has(series)) sources.set(target, columns.get(series)!);
      const deciding = isWhole && shares.length === 1 ? undefined : [...sources.values()];
      return [{ device: chosen[at].info, deciding, takesEmptyRows: isWhole && at === 0, sources }];
    });
  };
  return new Map([...census.groups.keys()].map((group) => [group, placeGroup(group)]));
}

/** The label column at `position` of a narrow form. It also serves devices that the census has not seen. */
function labelColumn(census: Census, layout: Layout, position: number): FormColumn {
  const { field, labels } = layout.columns[position] as Extract<Column, { kind: 'label' }>;
  const { labelColumns, tables } = census.grouper.rule;
  const source = labelColumns[position - 1];
  const isSavedAsText = labelColumns.length > 0 && isText(census.rows.fields[source]?.type);
  if (layout.table !== undefined) {
    const isSaved = isSavedAsText && labelColumns.length === tables[0].tags.length;
    return { field, sources: isSaved ? [source] : [], labelOf: ({ table }) => table!.tags[position - 1] ?? null };
  }
  if (field.role === 'device') return { field, sources: [], labelOf: ({ path }) => path };
  const levels = new Map(layout.devices.map(({ info }, at) => [info.path, labels[at]]));
  return { field, sources: [], labelOf: ({ path }) => levels.get(path)! };
}

function planColumns(census: Census, known: RowCatalog, layout: Layout, placements: Placement[]): FormColumn[] {
  const sources = layout.columns.map(() => new Set<number>());
  for (const placement of placements) for (const [target, source] of placement.sources!) sources[target].add(source);
  return layout.columns.map(({ kind, field: bare }, at) => {
    if (kind === 'time') return { field: bare, sources: [census.rows.timeColumn] };
    if (kind === 'label') return labelColumn(census, layout, at);
    const valueUnit = sharedValueUnit([...sources[at]].map((source) => census.rows.fields[source]));
    const field = valueUnit ? { ...bare, valueUnit } : bare;
    // A column that no type of a series holds exactly keeps its own unit or scale.
    const kept = [...sources[at]].filter((source) => census.inexactColumns.has(source));
    if (kept.length === 0 || known.conversions.has(kept[0])) return { field, sources: [...sources[at]] };
    const { unit, zoneless } = census.rows.fields[kept[0]];
    const scale = Math.max(...kept.map((source) => census.rows.fields[source].scale ?? 0));
    return { field: { ...field, ...(unit ? { unit, zoneless } : { scale }) }, sources: [...sources[at]] };
  });
}

export function planForm(census: Census, known: RowCatalog, selection: Selection, task: Task): FormPlan {
  if (selection.form === 'rows') return planRowsForm(census, known, selection, task);
  const layout = layOut(known.catalog, selection, task);
  const { form, table, devices } = layout;
  const placed = placeGroups(census, known, layout);
  const placements = [...placed.values()].flat();
  const columns = planColumns(census, known, layout, placements);
  const isWhole = devices.length === known.catalog.devices.length && devices.every(selectsAllSeries);
  const hasLabels = census.grouper.rule.labelColumns.length > 0;
  const hasOneShare = placements.length === placed.size;
  const keepsRows = form === 'narrow' ? hasOneShare : !hasLabels && (hasOneShare || !census.mayRepeat);
  const isOneToOne = isWhole && keepsRows && columns.every(({ sources }) => sources.length <= 1);
  return {
    form,
    table,
    columns,
    conversions: known.conversions,
    isOneToOne,
    deciding: isOneToOne ? [] : [...new Set(placements.flatMap(({ deciding }) => deciding ?? []))],
    devices,
    place: (group) => (isOneToOne ? [{ device: group.shares[0].device }] : placed.get(group)!),
  };
}
