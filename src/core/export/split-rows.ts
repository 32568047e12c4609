// The rows of a wide or narrow table, device by device.
import { say } from '../model/messages/table';
import { asMeasurement, labelColumnsOf, withSeries } from '../table/roles';
import { sliceRows, tableDevice, takeRows, withoutEmptyRows } from '../model/device-rows';
import { distinctRows } from '../kernels/distinct';
import { TidescopeError } from '../model/errors';
import type { DeviceHead, DeviceRows, Measurement, TableSchema } from '../model/series';
import type { Task } from '../model/task';
import { VECTOR_KIND } from '../model/types';
import type { Field } from '../model/types';
import { valueText } from '../model/value-text';
import { batchByteLength } from '../model/vector';
import type { Batch, VectorOf } from '../model/vector';
import { concatBatches, groupByCode } from '../model/vector-ops';
import { labelVector, storableColumn } from '../table/storable';
import type { TimedRows } from './timed-rows';

export interface SplitOptions {
  /** The device for columns whose names include none, if the user gave one. Otherwise `defaultDevice` is used. */
  device?: string;
  defaultDevice: string;
  /** The name of the table, if the rows make one. */
  tableName: string;
  /** Whether the rows are bound for the table model. */
  toTable: boolean;
  /** Leaves a DECIMAL as it is, although no series can store one. */
  keepsDecimals?: boolean;
}

export interface Splitter {
  /** The measurements of the tree-model devices among the rows. */
  measurements: Measurement[];
  tables: TableSchema[];
  /** The column that holds whole device paths. */
  deviceColumn?: string;
  split(batches: AsyncIterable<Batch>): AsyncIterable<DeviceRows>;
}

/**
 * Batches are joined until each device has about this many rows in one. With fewer, the vectors' objects would take
 * more memory than their values.
 */
const ROWS_PER_DEVICE = 512;
const MAX_JOINED_BYTES = 24 << 20;

function requireDistinct(names: readonly string[]): void {
  const seen = new Set<string>();
  for (const name of names) {
    if (seen.has(name)) throw new TidescopeError('usage', say.seriesTwice({ series: name }));
    seen.add(name);
  }
}

/** Each distinct label's rows, in the order they came. */
export function* groupRows(rows: DeviceRows, codes: Int32Array, count: number): Generator<DeviceRows> {
  if (count === 1) {
    yield rows;
    return;
  }
  const { rows: order, starts } = groupByCode(codes, count);
  const grouped = takeRows(rows, order);
  for (let code = 0; code < count; code++) yield sliceRows(grouped, starts[code], starts[code + 1]);
}

class RowSplitter implements Splitter {
  readonly measurements: Measurement[] = [];
  readonly tables: TableSchema[] = [];
  readonly deviceColumn: string | undefined;
  private readonly fields: readonly Field[];
  private readonly labels: number[];
  private readonly values: number[];
  private readonly storable: ReturnType<typeof storableColumn>[];
  /** In the wide form: each device, and its columns as positions among `values`. */
  private readonly wide = new Map<string, { head: DeviceHead; columns: number[] }>();
  private devicesInBatch = 1;

  constructor(
    table: TimedRows,
    private readonly options: SplitOptions,
    task: Task,
  ) {
    const { fields, clock } = table;
    const columns = [...fields.keys()].slice(1);
    this.fields = fields;
    this.labels = labelColumnsOf(table);
    this.values = columns.filter((at) => !this.labels.includes(at));
    this.storable = this.values.map((at) => storableColumn(fields[at], clock, task, options.keepsDecimals));

    const named = withSeries(
      this.values.map((at) => ({ ...fields[at], role: undefined })),
      options.device,
      options.defaultDevice,
    );
    const areBare = named.every(({ name, series }) => name !== `${series!.device}.${series!.measurement}`);
    const hasTags = this.labels.length > 1 || fields[this.labels[0]]?.role === 'tag';
    const isTagless =
      !this.labels.length && areBare && (table.name !== undefined || (options.toTable && !options.device));
    if (hasTags || isTagless) this.planTable(named, hasTags && table.name === undefined);
    else if (this.labels.length) {
      this.deviceColumn = fields[this.labels[0]].name;
      named.forEach(({ name }, at) => this.addMeasurement(options.toTable ? name : asMeasurement(name), at));
      requireDistinct(this.measurements.map(({ name }) => name));
    } else this.planWide(named);
  }

  private addMeasurement(name: string, at: number): Measurement {
    const measurement = { name, type: this.storable[at].type };
    this.measurements.push(measurement);
    return measurement;
  }

  private planTable(values: Field[], areLevels: boolean): void {
    const columns: TableSchema['columns'] = [
      ...this.labels.map((at) => ({ name: this.fields[at].name, type: 'STRING', category: 'tag' }) as const),
      ...values.map(({ name }, at) => ({ name, type: this.storable[at].type, category: 'field' }) as const),
    ];
    requireDistinct(columns.map(({ name }) => name));
    this.tables.push({ name: this.options.tableName, columns, origin: areLevels ? 'levels' : undefined });
  }

  private planWide(values: Field[]): void {
    requireDistinct(values.map(({ series }) => `${series!.device}.${series!.measurement}`));
    values.forEach(({ series }, at) => {
      const { device: path, measurement } = series!;
      if (!this.wide.has(path))
        this.wide.set(path, { head: { device: { path, aligned: false }, measurements: [] }, columns: [] });
      const { head, columns } = this.wide.get(path)!;
      (head.measurements as Measurement[]).push(this.addMeasurement(measurement, at));
      columns.push(at);
    });
  }

  async *split(batches: AsyncIterable<Batch>): AsyncGenerator<DeviceRows> {
    const kinds = this.fields.map(({ type }) => VECTOR_KIND[type]);
    const held: Batch[] = [];
    let [rows, bytes] = [0, 0];
    for await (const batch of batches) {
      held.push(batch);
      rows += batch.length;
      bytes += batchByteLength(batch);
      if (rows < this.devicesInBatch * ROWS_PER_DEVICE && bytes < MAX_JOINED_BYTES) continue;
      yield* this.splitBatch(concatBatches(kinds, held.splice(0)));
      rows = 0;
      bytes = 0;
    }
    if (rows) yield* this.splitBatch(concatBatches(kinds, held));
  }

  private *splitBatch(batch: Batch): Generator<DeviceRows> {
    const times = (batch.vectors[0] as VectorOf<'i64'>).values;
    const vectors = this.values.map((column, at) => this.storable[at].convert(batch.vectors[column]));
    for (const { head, columns } of this.wide.values()) {
      const rows = { ...head, times, vectors: columns.map((at) => vectors[at]) };
      yield withoutEmptyRows(rows);
    }
    const [schema] = this.tables;
    if (!schema && this.deviceColumn === undefined) return;

    const labels = this.labels.map((column) => labelVector(this.fields[column], batch.vectors[column]));
    const { codes, firstRows } = distinctRows(labels, batch.length);
    const measurements = schema ? schema.columns.slice(labels.length) : this.measurements;
    const all = { device: { path: '', aligned: false }, schema, measurements, times, vectors };
    let code = 0;
    this.devicesInBatch = firstRows.length;
    for (const rows of groupRows(all, codes, firstRows.length)) {
      const tags = labels.map((vector) => valueText('TEXT', vector, firstRows[code]));
      code++;
      if (schema) yield { ...rows, device: tableDevice(schema.name, tags) };
      else yield { ...rows, device: { path: this.pathOf(tags[0]), aligned: false } };
    }
  }

  private pathOf(label: string | null): string {
    if (label) return label;
    if (this.options.device) return this.options.device;
    throw new TidescopeError('corrupt', say.rowWithoutDevice({ column: this.deviceColumn! }));
  }
}

export const createSplitter = (table: TimedRows, options: SplitOptions, task: Task): Splitter =>
  new RowSplitter(table, options, task);
