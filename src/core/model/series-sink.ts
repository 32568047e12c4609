// A target that stores series: TsFiles, or a server.
import type { ExportSummary } from './export';
import type { DeviceRows } from './series';

export interface SeriesSink {
  /** The rows of one device always have the same measurements. */
  write(rows: DeviceRows): Promise<void>;
  publish(): Promise<Omit<ExportSummary, 'rows'>>;
  /** Never fails. */
  abort(): Promise<void>;
}

/**
 * Thrown when a guess that saves a pass over the data (that rows come in order, that a column keeps its type) proves
 * wrong. Whoever throws it has learned better, so the same work succeeds when it is begun again.
 */
export class StartOver extends Error {}

export async function untilSettled<T>(attempt: () => Promise<T>): Promise<T> {
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof StartOver)) throw error;
    }
  }
}
