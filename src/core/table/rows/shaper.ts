// Builds some of a form's columns from batches of saved rows.
import { VECTOR_KIND } from '../../model/types';
import { nullVector, vectorOf } from '../../model/vector';
import type { Batch, Vector, VectorOf } from '../../model/vector';
import { concatVectors, groupByCode, takeVector, widenVector } from '../../model/vector-ops';
import type { RowGrouper } from './devices';
import { findEntries, orderEntries } from './entries';
import type { Entries, OrderedEntries } from './entries';
import type { FormPlan, Placement } from './form-plan';

/** Devices that share no times make a wide row each, so the wide form of one batch is built in pieces of this size. */
const WIDE_CELLS = 1 << 18;
const MIN_WIDE_ROWS = 128;

/** A saved column of the batch at hand, in the type that its series has. */
type ColumnOf = (column: number) => Vector;

export class Shaper {
  /** The saved columns that `shape` takes. The first is the time. */
  readonly needs: number[];
  /** Whether batches must come in time order, with all the rows of a time in one batch. */
  readonly joinsTimes: boolean;
  private readonly isPivoted: boolean;
  private readonly needsDevices: boolean;
  private readonly positions: Map<number, number>;

  /** `wanted` are the form's columns to build. */
  constructor(
    private readonly plan: FormPlan,
    private readonly grouper: RowGrouper,
    private readonly timeColumn: number,
    private readonly wanted: readonly number[],
    ordered: boolean,
  ) {
    const { form, isOneToOne, deciding } = plan;
    const { labelColumns } = grouper.rule;
    const columns = wanted.map((at) => plan.columns[at]);
    this.isPivoted = form === 'wide' && !isOneToOne;
    this.joinsTimes = this.isPivoted || (ordered && form === 'narrow' && (labelColumns.length > 0 || !isOneToOne));
    this.needsDevices =
      !isOneToOne || this.joinsTimes || columns.some(({ labelOf, sources }) => labelOf && sources.length === 0);
    const labels = this.needsDevices ? labelColumns : [];
    this.needs = [...new Set([timeColumn, ...labels, ...deciding, ...columns.flatMap(({ sources }) => sources)])];
    this.positions = new Map(this.needs.map((column, at) => [column, at]));
  }

  *shape(batch: Batch): Generator<Batch> {
    const { plan, grouper } = this;
    const saved = (column: number): Vector => batch.vectors[this.positions.get(column)!];
    const columnOf: ColumnOf = (column) => plan.conversions.get(column)?.convert(saved(column)) ?? saved(column);
    if (batch.length === 0) return;
    if (!this.needsDevices) {
      yield this.copyColumns(batch.length, columnOf);
      return;
    }
    const grouping = grouper.group(grouper.rule.labelColumns.map(saved), batch.length);
    const entries = findEntries(grouping, plan, (column) => saved(column).valid);
    if (entries.rows.length === 0) return;
    if (!this.joinsTimes) {
      yield this.rowForEachEntry(entries, batch.length, columnOf);
      return;
    }
    const ordered = orderEntries(entries, batch.vectors[0] as VectorOf<'i64'>);
    if (this.isPivoted) yield* this.wideRows(ordered, batch.length, columnOf);
    else yield this.rowForEachEntry(ordered, batch.length, columnOf);
  }

  private copyColumns(length: number, columnOf: ColumnOf): Batch {
    const vectors = this.wanted.map((at) => {
      const { field, sources } = this.plan.columns[at];
      return sources.length ? columnOf(sources[0]) : nullVector(VECTOR_KIND[field.type], length);
    });
    return { length, vectors };
  }

  /** Some saved columns end to end, in the type of the form's column. */
  private stack(at: number, sources: readonly number[], columnOf: ColumnOf): Vector {
    const kind = VECTOR_KIND[this.plan.columns[at].field.type];
    const parts = sources.map((source) => widenVector(columnOf(source), kind));
    return concatVectors(kind, parts);
  }

  private rowForEachEntry({ placements, places, rows }: Entries, savedLength: number, columnOf: ColumnOf): Batch {
    const isUnchanged = rows.length === savedLength && rows.every((row, at) => row === at);
    const vectors = this.wanted.map((at) => {
      const { field, sources, labelOf } = this.plan.columns[at];
      if (labelOf) {
        const labels = placements.map(({ device }) => labelOf(device));
        return takeVector(vectorOf('bytes', labels), places, false);
      }
      const sourceOf = (placement: Placement): number | undefined =>
        placement.sources && field.role !== 'time' ? placement.sources.get(at) : sources[0];
      const own = placements.map(sourceOf);
      const used = sources.filter((source) => own.includes(source));
      const stacked = this.stack(at, used, columnOf);
      if (used.length === 1 && !own.includes(undefined))
        return isUnchanged ? stacked : takeVector(stacked, rows, false);
      const offsets = own.map((source) => used.indexOf(source!) * savedLength);
      const chosen = rows.map((row, entry) => (offsets[places[entry]] < 0 ? -1 : offsets[places[entry]] + row));
      return takeVector(stacked, chosen);
    });
    return { length: rows.length, vectors };
  }

  /** A device's first entry at a time goes in that time's first row, its second in a second row, and so on. */
  private *wideRows(entries: OrderedEntries, savedLength: number, columnOf: ColumnOf): Generator<Batch> {
    const { places, rows, ranks, timeStarts } = entries;
    const pieceRows = Math.max(MIN_WIDE_ROWS, WIDE_CELLS / this.wanted.length);
    const columns = new Map<number, Vector>();
    const convertedOnce: ColumnOf = (column) =>
      columns.get(column) ?? columns.set(column, columnOf(column)).get(column)!;
    const targets = new Int32Array(rows.length);
    let [pieceStart, length] = [0, 0];
    for (let time = 0; time + 1 < timeStarts.length; time++) {
      const [first, end] = [timeStarts[time], timeStarts[time + 1]];
      const firstTarget = length;
      for (let at = first; at < end; at++) {
        const isRepeat = at > first && ranks[places[at]] === ranks[places[at - 1]];
        targets[at] = isRepeat ? targets[at - 1] + 1 : firstTarget;
        length = Math.max(length, targets[at] + 1);
      }
      if (length < pieceRows && end < rows.length) continue;
      const piece = { ...entries, places: places.subarray(pieceStart, end), rows: rows.subarray(pieceStart, end) };
      yield this.widePiece(piece, targets.subarray(pieceStart, end), length, savedLength, convertedOnce);
      [pieceStart, length] = [end, 0];
    }
  }

  private widePiece(
    { placements, places, rows }: Entries,
    targets: Int32Array,
    length: number,
    savedLength: number,
    columnOf: ColumnOf,
  ): Batch {
    const byPlace = groupByCode(places, placements.length);
    const placesOfColumn = new Map<number, number[]>(this.wanted.map((at) => [at, []]));
    placements.forEach(({ sources }, place) => {
      if (byPlace.starts[place] < byPlace.starts[place + 1])
        for (const at of sources!.keys()) placesOfColumn.get(at)?.push(place);
    });
    // The columns of one device take the same rows, so those are worked out once.
    const known = new Map<string, Int32Array>();
    const rowsOf = (own: number[]): Int32Array => {
      const key = own.join();
      if (known.has(key)) return known.get(key)!;
      const chosen = new Int32Array(length).fill(-1);
      own.forEach((place, part) => {
        for (const entry of byPlace.rows.subarray(byPlace.starts[place], byPlace.starts[place + 1]))
          chosen[targets[entry]] = part * savedLength + rows[entry];
      });
      known.set(key, chosen);
      return chosen;
    };
    const timeRows = new Int32Array(length);
    targets.forEach((target, entry) => {
      timeRows[target] = rows[entry];
    });
    const vectors = this.wanted.map((at) => {
      if (this.plan.columns[at].field.role === 'time') return takeVector(columnOf(this.timeColumn), timeRows, false);
      const own = placesOfColumn.get(at)!;
      const sources = own.map((place) => placements[place].sources!.get(at)!);
      return takeVector(this.stack(at, sources, columnOf), rowsOf(own));
    });
    return { length, vectors };
  }
}
