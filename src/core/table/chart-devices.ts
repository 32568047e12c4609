// The devices behind a chart, and which of their series the filters on tags and on the device column leave.
import type { ChartDevice, Charts } from '../model/chart';
import { filterValue, listedValues } from '../model/filter-values';
import type { FilteredSeries } from '../model/grid';
import { seriesId } from '../model/picks';
import type { ColumnFilter } from '../model/selection';
import type { DeviceInfo } from '../model/series';
import type { Table } from '../model/table';
import type { Clock } from '../model/time';
import { isText } from '../model/types';
import type { Field } from '../model/types';
import type { Layout } from './layout';
import { labelColumnsOf } from './roles';
import { deviceId } from './select';
import type { SelectedDevice } from './select';

/** When the chart chooses series for itself, it takes as many devices as fit in this many. */
const SPREAD_SERIES = 4;

type LabelTest = (label: string | null) => boolean;

export function chartDeviceOf({ info, series }: SelectedDevice, labels: ChartDevice['labels']): ChartDevice {
  const id = deviceId(info);
  const names = series.map((at) => info.series[at].name);
  return { path: info.path, labels, series: names.map((name) => ({ id: seriesId(id, name), name })) };
}

export function chartDevicesOfLayout({ columns, devices }: Layout): ChartDevice[] {
  const labelColumns = columns.filter((column) => column.kind === 'label');
  return devices.map((device, at) =>
    chartDeviceOf(
      device,
      labelColumns.map(({ labels }) => labels[at]),
    ),
  );
}

/** The labels of a device in rows that are shown as they were saved. */
export const savedLabelsOf = (labelFields: readonly Field[], { path, table }: DeviceInfo): ChartDevice['labels'] =>
  labelFields.map(({ role }, at) => (role === 'tag' && table ? (table.tags[at] ?? null) : path));

/** Orders two values as DuckDB does: text by its bytes, and integers by their size. */
function compareLabels(field: Field, a: string, b: string): number {
  if (isText(field.type)) return Buffer.compare(Buffer.from(a), Buffer.from(b));
  return /^-?\d+$/.test(b) ? Math.sign(Number(BigInt(a) - BigInt(b))) : Math.sign(Number(a) - Number(b));
}

function labelTest(field: Field, filter: ColumnFilter, clock: Clock): LabelTest {
  const { operator } = filter;
  if (operator === 'null' || operator === 'not-null') return (label) => (label === null) === (operator === 'null');
  if (operator === 'in' || operator === 'not-in') {
    const values = listedValues(field, filter, clock);
    const isListed: LabelTest = (label) =>
      values.some((value) =>
        value === null || label === null ? value === label : compareLabels(field, label, value) === 0,
      );
    const texts = new Set(values);
    return (label) => (isText(field.type) ? texts.has(label) : isListed(label)) === (operator === 'in');
  }
  const value = filterValue(field, filter, clock)!;
  if (operator === 'contains') return (label) => label?.toLowerCase().includes(value.toLowerCase()) ?? false;
  return (label) => label !== null && operator.includes('<=>'[compareLabels(field, label, value) + 1]);
}

/**
 * The charted series whose devices pass the filters. If none does, or with `spreads`, the same measurements of the
 * first devices that pass take their place.
 */
export function filterChartedSeries(
  table: Table,
  charts: Charts,
  { filters, series, spreads }: { filters: ColumnFilter[]; series: string[]; spreads: boolean },
): FilteredSeries {
  const labelFields = labelColumnsOf(table).map((column) => table.fields[column]);
  const tests = filters.flatMap((filter) => {
    const at = labelFields.findIndex(({ name, type }) => name === filter.column && (isText(type) || /^INT/.test(type)));
    return at < 0 ? [] : [{ at, column: filter.column, passes: labelTest(labelFields[at], filter, table.clock) }];
  });
  if (!charts.devices || tests.length === 0) return { series, followed: [] };
  const followed = tests.map(({ column }) => column);
  const devices = charts.devices();
  const passing = devices.filter(({ labels }) => tests.every(({ at, passes }) => passes(labels[at])));
  const offered = passing.flatMap((device) => device.series);
  const kept = series.filter((id) => offered.some((other) => other.id === id));
  if (kept.length > 0 && !spreads) return { series: kept, followed };
  const charted = devices.flatMap((device) => device.series).filter(({ id }) => series.includes(id));
  const names = new Set(charted.map(({ name }) => name));
  const alike = offered.filter(({ name }) => names.has(name));
  const devicesThatFit = Math.floor(SPREAD_SERIES / Math.max(1, names.size));
  const limit = Math.max(series.length, devicesThatFit * names.size);
  return { series: (alike.length ? alike : offered).slice(0, limit).map(({ id }) => id), followed };
}
