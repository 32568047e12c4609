// Vectors as Arrow data, and windows of rows as Arrow IPC between the engine and the page.
import * as arrow from 'apache-arrow';
import { bytesVector, fixedVector } from './vector';
import type { Batch, Vector, VectorKind } from './vector';
import { packBytes, packValidity, unpackValidity } from './vector-ops';

const PHYSICAL: Record<VectorKind, () => arrow.DataType> = {
  bool: () => new arrow.Bool(),
  i32: () => new arrow.Int32(),
  i64: () => new arrow.Int64(),
  f32: () => new arrow.Float32(),
  f64: () => new arrow.Float64(),
  bytes: () => new arrow.Binary(),
};

/** `type` may be any Arrow type with the vector's memory layout, such as Utf8 for bytes. */
export function toArrowData(vector: Vector, type: arrow.DataType = PHYSICAL[vector.kind]()): arrow.Data {
  const { length, valid } = vector;
  const common = { type, length, nullBitmap: valid && packValidity(valid), nullCount: valid ? -1 : 0 };
  if (vector.kind !== 'bytes')
    return arrow.makeData({
      ...common,
      data: vector.kind === 'bool' ? packValidity(vector.values) : vector.values,
    } as never);
  const { bytes, offsets } = packBytes([vector]);
  return arrow.makeData({ ...common, data: bytes, valueOffsets: offsets } as never);
}

/** The reverse of `toArrowData`, without copying. */
export function fromArrowData(data: arrow.Data, kind: VectorKind): Vector {
  const { length, offset } = data;
  const valid = data.nullCount > 0 ? unpackValidity(data.nullBitmap, length, offset) : null;
  if (kind === 'bool') return fixedVector(kind, unpackValidity(data.values as Uint8Array, length, offset), valid);
  if (kind !== 'bytes') return fixedVector(kind, (data.values as Int32Array).subarray(0, length), valid);
  const offsets = data.valueOffsets as Int32Array;
  return bytesVector(data.values as Uint8Array, offsets.subarray(0, length), offsets.subarray(1, length + 1), valid);
}

export function toRecordBatch(schema: arrow.Schema, length: number, children: arrow.Data[]): arrow.RecordBatch {
  return new arrow.RecordBatch(schema, arrow.makeData({ type: new arrow.Struct(schema.fields), length, children }));
}

/** Each column is named by its kind and position; the receiver knows the fields it asked for. */
export function windowToIpc({ length, vectors }: Batch): Uint8Array {
  const children = vectors.map((vector) => toArrowData(vector));
  const fields = vectors.map(({ kind }, column) => new arrow.Field(`${kind} ${column}`, children[column].type, true));
  return arrow.RecordBatchStreamWriter.writeAll([
    toRecordBatch(new arrow.Schema(fields), length, children),
  ]).toUint8Array(true);
}

export function windowFromIpc(bytes: Uint8Array): Batch {
  const [batch] = arrow.RecordBatchReader.from(bytes).readAll();
  const kindOf = (column: number): VectorKind => batch.schema.fields[column].name.split(' ')[0] as VectorKind;
  return {
    length: batch.numRows,
    vectors: batch.data.children.map((data, column) => fromArrowData(data, kindOf(column))),
  };
}
