// Rows whose place on the server is known. Their values keep our types until they are sent, so that refused ones can be
// saved as they came.
import { countPresent } from '../../../model/vector';
import type { DeviceRows, Measurement } from '../../../model/series';
import type { DataType } from '../../../model/types';

export interface PlacedColumn extends Measurement {
  /** Its name and type on the server. */
  storedName: string;
  storedType: DataType;
  isAttribute?: boolean;
  /** Set if the user may not write it. */
  isDenied?: boolean;
}

export interface PlacedRows extends DeviceRows {
  measurements: readonly PlacedColumn[];
  ttlMs?: bigint;
}

export const withColumns = (rows: PlacedRows, columns: number[]): PlacedRows => ({
  ...rows,
  measurements: columns.map((at) => rows.measurements[at]),
  vectors: columns.map((at) => rows.vectors[at]),
});

/** For each column, the number of its points. An attribute has none. */
export const pointsByColumn = ({ measurements, vectors }: PlacedRows): number[] =>
  vectors.map((vector, at) => (measurements[at].isAttribute ? 0 : countPresent(vector)));

export const pointsOf = (rows: PlacedRows): number => pointsByColumn(rows).reduce((sum, points) => sum + points, 0);
