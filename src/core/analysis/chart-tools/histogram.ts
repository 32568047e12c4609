// Counts the points of a series in bins of a round width. One pass finds the extremes, and a second one counts.
import type { Histogram, ValueRange } from '../../model/chart-tools';
import { firstWhere } from '../../model/lists';
import { multipleOf, roundStep } from '../../model/round-steps';
import type { Task } from '../../model/task';
import type { DataType } from '../../model/types';
import { numbersOf, passOf, readPieces } from './line';
import type { Line, Summed } from './line';

/** The one bin of a series that does not vary is about this share of its value wide. */
const FLAT_BIN_SHARE = 1e-3;

async function findExtremes(line: Line, task: Task): Promise<ValueRange> {
  let [min, max] = [Infinity, -Infinity];
  for await (const piece of readPieces(line, line.range, task, () => true)) {
    const values = 'times' in piece ? numbersOf(piece) : Float64Array.of(Number(piece.min), Number(piece.max));
    for (let row = 0; row < values.length; row++) {
      if (values[row] < min && values[row] > -Infinity) min = values[row];
      if (values[row] > max && values[row] < Infinity) max = values[row];
    }
  }
  return { min, max };
}

/** A FLOAT that reads 0.7 is a little less than that, and yet belongs in the bin that starts at 0.7. */
const asStored = (type: DataType, edge: number): number => (type === 'FLOAT' ? Math.fround(edge) : edge);

function edgesFor(type: DataType, { min, max }: ValueRange, bins: number): number[] {
  if (min > max) return [];
  const isWhole = type === 'BOOLEAN' || type === 'INT32' || type === 'INT64';
  const step = min < max ? roundStep(min, max, bins) : roundStep(0, Math.abs(min) * FLAT_BIN_SHARE || 1, 1);
  const width = isWhole ? Math.max(1, min < max ? step : 1, roundStep(min, min, 1)) : step;
  // The division may round either way, so the search starts a bin early.
  let first = Math.floor(min / width) - 1;
  while (multipleOf(width, first + 1) < Number.MAX_VALUE && asStored(type, multipleOf(width, first + 1)) <= min)
    first++;
  const edges = [multipleOf(width, first)];
  do edges.push(multipleOf(width, first + edges.length));
  while (asStored(type, edges.at(-1)!) <= max && edges.at(-1)! < Number.MAX_VALUE);
  return edges;
}

export async function histogram(line: Line, bins: number, task: Task): Promise<Histogram> {
  const edges = edgesFor(line.type, await findExtremes(line, passOf(task, 0, 2)), bins);
  const innerEdges = edges.slice(1, -1).map((edge) => asStored(line.type, edge));
  const counts = edges.slice(1).map(() => 0);
  const binOf = (value: number | bigint): number => firstWhere(innerEdges.length, (at) => innerEdges[at] > value);
  const isInOneBin = ({ min, max }: Summed): boolean => binOf(min) === binOf(max);
  let nonFinite = 0;
  let bin = 0;
  for await (const piece of readPieces(line, line.range, passOf(task, 1, 2), isInOneBin)) {
    if (!('times' in piece)) {
      counts[binOf(piece.min)] += piece.count;
      continue;
    }
    for (let row = 0; row < piece.values.length; row++) {
      const value = piece.values[row];
      if (typeof value === 'number' && !Number.isFinite(value)) nonFinite++;
      else {
        // Most values lie in the bin of the value before them.
        if ((bin > 0 && value < innerEdges[bin - 1]) || (bin < innerEdges.length && value >= innerEdges[bin]))
          bin = binOf(value);
        counts[bin]++;
      }
    }
  }
  return { edges, counts, nonFinite };
}
