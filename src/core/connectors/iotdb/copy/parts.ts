// A copy is made in parts: the tree, and each database of tables.
import type { SeriesInput } from '../../../export/input';
import type { SeriesSource } from '../../../export/write-series';
import type { ExportSummary } from '../../../model/export';
import type { Message } from '../../../model/message';
import type { Server } from '../client/server';
import type { DeclaredTables } from '../write/table-placer';
import type { Shortfalls } from './findings';

/** Whether a TTL of so many milliseconds would hide points of a device of the tree, or of a table, if it were set now. */
export type WouldHide = (deviceOrTable: string, ttlMs: string) => boolean;

export interface TtlPlan {
  /** Which TTLs are not set, and why. */
  warnings: Message[];
  /** Call it once the values are written, so that none is refused for its age. */
  apply(shortfalls: Shortfalls): Promise<void>;
}

/** One part on its way to a server. */
export interface Part {
  /** The side of the target that it goes to. */
  server: Server;
  name: Message | string;
  declared?: DeclaredTables;
  read(): Promise<SeriesInput>;
  /** Changes nothing. It looks at what the target holds, so it comes before `createSchema`. */
  planTtls(wouldHide: WouldHide): Promise<TtlPlan>;
  createSchema(shortfalls: Shortfalls): Promise<void>;
}

export const sourceOfSeries = (series: () => Promise<SeriesInput>): SeriesSource => ({
  series,
  table: () => Promise.reject(new Error('A copy reads series, and never a table.')),
});

export function addUp(summaries: ExportSummary[]): ExportSummary {
  const total = (key: 'rows' | 'points' | 'series' | 'duplicates' | 'unwritten'): number =>
    summaries.reduce((sum, summary) => sum + (summary[key] ?? 0), 0);
  return {
    format: summaries[0].format,
    rows: total('rows'),
    points: total('points'),
    series: total('series'),
    duplicates: total('duplicates'),
    unwritten: total('unwritten'),
  };
}
