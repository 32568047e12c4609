// The devices and series that a census has found, as the catalog by which series are selected and laid out.
import { deviceKey } from '../../model/device-rows';
import { compareNames } from '../../model/paths';
import type { Catalog, DeviceIdentity, DeviceInfo, Measurement, SeriesInfo, TableSchema } from '../../model/series';
import { createTask } from '../../model/task';
import { hull } from '../../model/time';
import type { TimeRange } from '../../model/time';
import { sharedValueUnit, typedName, widenAll } from '../../model/types';
import type { DataType, Field } from '../../model/types';
import type { SeriesPlace } from '../schema-tree';
import { storableColumn } from '../storable';
import type { StorableColumn } from '../storable';
import type { Census } from './census';
import { compareDevices } from './devices';
import type { SeriesColumn, Share, TableColumns } from './devices';

/** Where a share's values go: its device's index in the catalog, and for each index of a series, its column. */
export interface Binding {
  device: number;
  columns: Map<number, number>;
}

export interface RowCatalog {
  catalog: Catalog;
  bindings: Map<Share, Binding>;
  /** For each column whose series have another type or unit than it has, how its values are converted. */
  conversions: Map<number, StorableColumn>;
}

/** One column's values in one share. */
interface Found extends SeriesColumn {
  share: Share;
  count: number;
  range: TimeRange | undefined;
}

interface FoundDevice {
  device: DeviceIdentity;
  shares: Share[];
  found: Found[];
  ranges: TimeRange[];
}

/** Series hold no decimals, and have one clock. A column is converted to suit them only if it loses nothing by it. */
function planConversions({ rows: { fields, clock }, inexactColumns }: Census): Map<number, StorableColumn> {
  const conversions = new Map<number, StorableColumn>();
  fields.forEach((field, column) => {
    const differs = field.type === 'DECIMAL' || (field.type === 'TIMESTAMP' && field.unit !== undefined);
    if (differs && !field.role && !inexactColumns.has(column))
      conversions.set(column, storableColumn(field, clock, createTask()));
  });
  return conversions;
}

/** Columns of one name are one measurement if a type holds them all. Otherwise each type has one of its own. */
function nameMeasurements(
  columns: readonly SeriesColumn[],
  typeOfColumn: (column: number) => DataType,
): Map<number, Measurement> {
  const byName = new Map<string, Set<number>>();
  for (const { name, column } of columns) byName.set(name, (byName.get(name) ?? new Set<number>()).add(column));
  const measurements = new Map<number, Measurement>();
  for (const [name, named] of byName) {
    const targets = widenAll([...named].map(typeOfColumn));
    const isSplit = new Set(targets.values()).size > 1;
    for (const column of named) {
      const type = targets.get(typeOfColumn(column))!;
      measurements.set(column, { name: isSplit ? typedName(name, type) : name, type });
    }
  }
  return measurements;
}

function findDevices({ groups, counted, countsValues }: Census): FoundDevice[] {
  const places = new Map(counted.map((column, at) => [column, at]));
  const devices = new Map<string, FoundDevice>();
  for (const [{ shares }, facts] of groups)
    for (const share of shares) {
      const key = deviceKey(share.device);
      if (!devices.has(key)) devices.set(key, { device: share.device, shares: [], found: [], ranges: [] });
      const device = devices.get(key)!;
      device.shares.push(share);
      if (share.device.table || !countsValues) device.ranges.push(facts);
      for (const series of share.series) {
        const at = places.get(series.column)!;
        const count = countsValues ? facts.counts[at] : 0;
        const range = countsValues ? hull([{ from: facts.firstTimes[at], to: facts.lastTimes[at] }]) : undefined;
        if (count || share.isDeclared || !countsValues) device.found.push({ ...series, share, count, range });
      }
    }
  return [...devices.values()].sort((a, b) => compareDevices(a.device, b.device));
}

function tableSchemaOf({ name, tags }: TableColumns, fields: Iterable<Measurement>): TableSchema {
  const distinct = new Map([...fields].map((field) => [field.name, field]));
  return {
    name,
    columns: [
      ...tags.map((tag) => ({ name: tag, type: 'STRING', category: 'tag' }) as const),
      ...[...distinct.values()].map((field) => ({ ...field, category: 'field' }) as const),
    ],
  };
}

/** A table's series are in the order of its columns, and a tree's in that of their names. */
function listSeries({ device, found }: FoundDevice, measurements: Map<number, Measurement>): SeriesInfo[] {
  const series = new Map<string, SeriesInfo>();
  for (const { column, count, range } of found.toSorted((a, b) => a.column - b.column)) {
    const measurement = measurements.get(column)!;
    const known = series.get(measurement.name);
    const total = count + (known?.count ?? 0);
    series.set(measurement.name, { ...measurement, count: total, range: hull([range, known?.range]), exact: true });
  }
  const listed = [...series.values()];
  return device.table ? listed : listed.sort((a, b) => compareNames(a.name, b.name));
}

/** What a series is measured in. `fields` are the saved columns. */
export function valueUnitOfSeries(
  { bindings }: RowCatalog,
  fields: readonly Field[],
  place: SeriesPlace,
): string | undefined {
  const own = [...bindings.values()].filter(({ device }) => device === place.device);
  return sharedValueUnit(own.flatMap(({ columns }) => columns.get(place.series) ?? []).map((column) => fields[column]));
}

/** If the census has counted no values, every device is given a series for each of its columns. */
export function catalogOfRows(census: Census): RowCatalog {
  const conversions = planConversions(census);
  const typeOfColumn = (column: number): DataType => (conversions.get(column) ?? census.rows.fields[column]).type;
  const declared = census.grouper.rule.tables.toSorted((a, b) => compareNames(a.name, b.name));
  const tableFields = new Map(declared.map(({ name, fields }) => [name, nameMeasurements(fields, typeOfColumn)]));
  const bindings = new Map<Share, Binding>();
  const devices = findDevices(census).map((entry, index): DeviceInfo => {
    const { device, shares, found, ranges } = entry;
    const measurements = device.table ? tableFields.get(device.table.name)! : nameMeasurements(found, typeOfColumn);
    const series = listSeries(entry, measurements);
    const positions = new Map(series.map(({ name }, at) => [name, at]));
    for (const share of shares) bindings.set(share, { device: index, columns: new Map() });
    for (const { share, column } of found)
      bindings.get(share)!.columns.set(positions.get(measurements.get(column)!.name)!, column);
    return { ...device, series, range: hull([...ranges, ...series.map(({ range }) => range)]) };
  });
  const tables = declared.map((table) => tableSchemaOf(table, tableFields.get(table.name)!.values()));
  return { catalog: { tables, devices }, bindings, conversions };
}
