// Runs a user's text: checks every statement before any runs, and then runs them in order on one session.
import { isCancellation, PartlyRunError, TidescopeError, toErrorRecord, toMessage } from '../../../model/errors';
import type { Message } from '../../../model/message';
import { general } from '../../../model/messages/general';
import { say } from '../../../model/messages/iotdb';
import { createNotice } from '../../../model/task';
import type { Task } from '../../../model/task';
import { ALL_TIME, covers } from '../../../model/time';
import type { TimeRange } from '../../../model/time';
import type { Batch } from '../../../model/vector';
import { runStatement } from './query';
import type { QueryResult } from './query';
import { discardRows } from './result';
import type { ScriptStatement } from './script';
import type { Server } from './server';
import { StatusError } from './status';

export interface Script {
  text: string;
  statements: ScriptStatement[];
}

/** First words that need no check, since every version that has them starts a change with them. */
const CHANGING = ['insert', 'delete', 'update', 'create', 'drop', 'alter', 'set', 'unset', 'load', 'flush', 'grant'];

const hasChanged = ({ statements }: Script, ran: number): boolean =>
  statements.slice(0, ran).some(({ changesData }) => changesData);

/** For one of several statements, adds which it was and which have run. */
function explainFailure(cause: unknown, script: Script, at: number, ran: number): unknown {
  const { text, statements } = script;
  if (statements.length === 1) return cause;
  const { position } = statements[at];
  const line = text.slice(0, position.start).split('\n').length;
  const parts = [
    say.statementFailed({ n: at + 1, total: statements.length, line, cause: toMessage(cause) }),
    ran ? say.earlierStatementsRan({ n: ran }) : say.noStatementRan(),
    ...(ran && at < statements.length - 1 ? [say.laterStatementsNotRun()] : []),
  ];
  // Asking for a password would run the text again from its start.
  const code = ran && toErrorRecord(cause).code === 'login' ? 'server' : toErrorRecord(cause).code;
  const Failure = hasChanged(script, ran) ? PartlyRunError : TidescopeError;
  return new Failure(code, general.sentences({ parts }), { cause, position });
}

/**
 * Whether no statement of the server starts with this word. The word is sent with a lone bracket, which can never run,
 * and the parser says whether it stopped at the word or only at the bracket.
 */
async function isUnknownVerb(server: Server, { verb, usesTables }: ScriptStatement, task: Task): Promise<boolean> {
  if (CHANGING.includes(verb)) return false;
  if (!/^[a-z]+$/.test(verb)) return true;
  const side = usesTables && server.isAtLeast(2) ? server.inTables() : server.inTree();
  return side.drain(`${verb} )`, task).then(
    () => false,
    (error: unknown) => (error instanceof StatusError ? /line 1:[01]\b/.test(error.message) : Promise.reject(error)),
  );
}

/** Fails for a statement with a mistyped first word, or one that cannot keep to the range. */
export async function checkScript(server: Server, script: Script, range: TimeRange, task: Task): Promise<void> {
  for (const [at, statement] of script.statements.entries()) {
    const { sql, changesData, unboundable, position } = statement;
    if (changesData && (await isUnknownVerb(server, statement, task))) {
      const [word] = /^[^\s]{1,40}/.exec(sql) ?? [sql];
      const place = { start: position.start, end: position.start + word.length };
      const error = new TidescopeError('sql', say.unknownVerb({ server: server.label, word }), { position: place });
      throw explainFailure(error, script, at, 0);
    }
    if (unboundable && !covers(range, ALL_TIME))
      throw explainFailure(new TidescopeError('usage', unboundable), script, at, 0);
  }
}

async function runSeveral(server: Server, script: Script, range: TimeRange, task: Task): Promise<QueryResult> {
  const { statements } = script;
  const session = server.withOneSession();
  let at = 0;
  const explain = (error: unknown): unknown => {
    if (!isCancellation(error)) return explainFailure(error, script, at, at);
    if (at === 0) return error;
    const message = say.earlierStatementsRan({ n: at });
    task.notify(createNotice('warning', 'general', message));
    return hasChanged(script, at) ? new PartlyRunError('cancelled', message, { cause: error }) : error;
  };
  async function* explained(batches: AsyncIterable<Batch>): AsyncGenerator<Batch> {
    try {
      yield* batches;
    } catch (error) {
      throw explain(error);
    }
  }
  try {
    for (; ; at++) {
      const result = await runStatement(session, statements[at].sql, statements[at], { range }, task);
      if (at === statements.length - 1) return { ...result, batches: explained(result.batches) };
      await discardRows(result.batches);
    }
  } catch (error) {
    throw explain(error);
  } finally {
    // The last statement keeps the session until its rows have been read.
    session.close();
  }
}

/** Gives the result of the last statement. */
export async function runScript(
  server: Server,
  script: Script,
  bounds: { range: TimeRange; partitions?: number },
  task: Task,
): Promise<QueryResult> {
  const tell = (message: Message): void => task.notify(createNotice('info', 'general', message));
  const { statements } = script;
  const last = statements.at(-1)!;
  if (last.verb === 'use') tell(say.useHoldsOnce());
  if (statements.length === 1) return runStatement(server, last.sql, last, bounds, task);
  if ((bounds.partitions ?? 1) > 1) tell(say.runsWhole({ obstacle: say.severalStatements() }));
  const result = await runSeveral(server, script, bounds.range, task);
  tell(say.ranStatements({ n: statements.length }));
  return result;
}
