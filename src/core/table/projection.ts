// Builds some of a layout's columns from the devices' pieces.
import { gatherVector } from '../kernels/gather';
import { locateTimes } from '../model/time-merge';
import { VECTOR_KIND } from '../model/types';
import { constantText, fixedVector, nullVector, vectorOf } from '../model/vector';
import type { Batch, Vector } from '../model/vector';
import { concatVectors, takeVector, widenVector } from '../model/vector-ops';
import type { Column, Layout } from './layout';
import type { NarrowKeys } from './row-keys';
import type { Piece } from './sweep';

export class Projection {
  /** For each selected device, the series to decode. */
  readonly wanted: number[][];
  private readonly columns: Column[];
  /** For each column of values: from a device to the place of its vector in that device's pieces. */
  private readonly slots: Map<number, number>[];
  private readonly labels: (Vector | undefined)[];

  constructor(layout: Layout, columns: readonly number[]) {
    this.columns = columns.map((column) => layout.columns[column]);
    this.wanted = layout.devices.map(() => []);
    const known = new Map<Column, Map<number, number>>();
    this.slots = this.columns.map((column) => {
      const cells = column.kind === 'values' ? column.cells : [];
      if (!known.has(column))
        known.set(column, new Map(cells.map(({ device, series }) => [device, this.wanted[device].push(series) - 1])));
      return known.get(column)!;
    });
    this.labels = this.columns.map((column) =>
      column.kind === 'label' ? vectorOf('bytes', column.labels) : undefined,
    );
  }

  private valuesOf(at: number, piece: Piece): Vector {
    const kind = VECTOR_KIND[this.columns[at].field.type];
    const slot = this.slots[at].get(piece.device);
    return slot === undefined ? nullVector(kind, piece.times.length) : widenVector(piece.vectors[slot], kind);
  }

  private build(times: BigInt64Array, vectorAt: (column: Column, at: number) => Vector): Batch {
    const vectors = this.columns.map((column, at) =>
      column.kind === 'time' ? fixedVector('i64', times) : vectorAt(column, at),
    );
    return { length: times.length, vectors };
  }

  /** Narrow rows of one device. */
  single(piece: Piece): Batch {
    return this.build(piece.times, (column, at) =>
      column.kind === 'label'
        ? constantText(column.labels[piece.device], piece.times.length)
        : this.valuesOf(at, piece),
    );
  }

  narrow(pieces: readonly Piece[], { times, devices, order }: NarrowKeys): Batch {
    const hasGaps = order.includes(-1);
    return this.build(times, ({ field }, at) => {
      if (this.labels[at]) return gatherVector([this.labels[at]], devices);
      const parts = pieces.map((piece) => this.valuesOf(at, piece));
      if (parts.length > 0 && !hasGaps) return gatherVector(parts, order);
      return takeVector(concatVectors(VECTOR_KIND[field.type], parts), order);
    });
  }

  /** Wide rows at `times`, which must include every time of the pieces. */
  wide(pieces: readonly Piece[], times: BigInt64Array): Batch {
    const byDevice = new Map(pieces.map((piece) => [piece.device, piece]));
    const rowsOf = new Map<Piece, Int32Array>();
    return this.build(times, (column, at) => {
      const piece = column.kind === 'values' && byDevice.get(column.cells[0]?.device);
      if (!piece) return nullVector(VECTOR_KIND[column.field.type], times.length);
      if (piece.times.length === times.length) return this.valuesOf(at, piece);
      if (!rowsOf.has(piece)) rowsOf.set(piece, locateTimes(piece.times, times));
      return takeVector(this.valuesOf(at, piece), rowsOf.get(piece)!);
    });
  }
}
