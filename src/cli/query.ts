import { queryView } from '../commands/views';
import { splitOperands } from './operands';
import { printTable } from './print-table';
import type { Run } from './run';

export async function query(run: Run): Promise<void> {
  const { locations, text } = splitOperands(run);
  await run.engine.withTable(queryView(run, locations, text), run.terminal.task, (table) => printTable(table, run));
}
