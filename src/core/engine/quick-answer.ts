// Answers a query over a flat file without first reading the file through, where the answer does not depend on that.
import type { GuessedTable, RowSource } from '../connectors/source';
import type { Selection } from '../model/selection';
import { StartOver } from '../model/series-sink';
import { scanAll, tableOfBatches } from '../model/table';
import type { Table } from '../model/table';
import { throwIfCancelled } from '../model/task';
import type { Task } from '../model/task';
import { batchByteLength } from '../model/vector';
import type { Batch } from '../model/vector';
import type { QueryResult } from '../sql/query';

/** The result is held back until the guess has been confirmed, so it must be small. */
const MAX_RESULT_BYTES = 16 << 20;

type RunQuery = (select: (selection: Selection) => Promise<Table>, task: Task) => Promise<QueryResult>;

async function answerFromGuess(source: RowSource, run: RunQuery, task: Task): Promise<Table | undefined> {
  const guesses: GuessedTable[] = [];
  const guess = async (selection: Selection): Promise<Table> => {
    const table = source.guess(selection, task);
    if (!table) throw new StartOver();
    guesses.push(table);
    return table;
  };
  const result = await run(guess, task);
  const batches: Batch[] = [];
  let bytes = 0;
  for await (const batch of scanAll(result, task)) {
    batches.push(batch);
    bytes += batchByteLength(batch);
    if (bytes > MAX_RESULT_BYTES) return undefined;
  }
  for (const table of guesses) if (!(await table.confirm(result.nativeTables.includes(table), task))) return undefined;
  return tableOfBatches(result, batches);
}

/**
 * Undefined if the query must be run in the ordinary way. That is also so after any failure, since a wrong guess may
 * have caused it. If the failure is real, the ordinary run reports it.
 */
export async function quickAnswer(source: RowSource, run: RunQuery, task: Task): Promise<Table | undefined> {
  const attempt = new AbortController();
  try {
    return await answerFromGuess(source, run, { ...task, signal: AbortSignal.any([task.signal, attempt.signal]) });
  } catch {
    throwIfCancelled(task);
    return undefined;
  } finally {
    attempt.abort();
  }
}
