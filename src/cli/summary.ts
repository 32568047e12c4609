import { printTable } from './print-table';
import { viewOf } from './run';
import type { Run } from './run';

export async function summary(run: Run): Promise<void> {
  const view = viewOf({ ...run, source: { ...run.source, seeksTime: true } }, run.operands, undefined);
  const summarized = { ...view, summary: run.quality ? 'quality' : 'figures' } as const;
  await run.engine.withTable(summarized, run.terminal.task, (table) => printTable(table, run));
}
