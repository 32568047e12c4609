import { summaryView } from '../commands/views';
import { printTable } from './print-table';
import type { Run } from './run';

export async function summary(run: Run): Promise<void> {
  await run.engine.withTable(summaryView(run, run.operands), run.terminal.task, (table) => printTable(table, run));
}
