import { splitOperands } from './operands';
import { printTable } from './print-table';
import { viewOf } from './run';
import type { Run } from './run';

export async function query(run: Run): Promise<void> {
  const { locations, text } = splitOperands(run);
  const sql = text ?? (run.spark && 'select * from tsfile_table');
  await run.engine.withTable(viewOf(run, locations, sql), run.terminal.task, (table) => printTable(table, run));
}
