// Turns SQL as our users write it into DuckDB's, working from DuckDB's own parse of it.
import { TidescopeError } from '../../model/errors';
import { say } from '../../model/messages/sql';
import { applyEdits } from '../edits';
import type { SqlJob } from '../job';
import { tokenize } from '../tokens';
import type { Changes } from './changes';
import { parseQuery, printNames, printQuery } from './parser';
import type { Evaluate, Printed } from './parser';
import { offsetOfByte, readStatement } from './read-statement';
import type { Presumption } from './read-statement';
import type { Statement } from './tree';

export interface Translation {
  sql: string;
  /** The offset in the given text that an offset in `sql` came from. */
  origin(offset: number): number | undefined;
  /** The names of the columns that the translation computes as times. */
  timeNames: string[];
  /** The result's names, where the statement as it was typed has others than `sql`. */
  columnNames?: string[];
}

export interface Dialect extends Pick<SqlJob, 'clock' | 'functions'> {
  evaluate: Evaluate;
  /** Binds a statement without running it. Undefined if DuckDB finds fault with it. */
  columnNames(sql: string): Promise<string[] | undefined>;
}

export const keepAsTyped = (sql: string): Translation => ({ sql, origin: (offset) => offset, timeNames: [] });

/** Leads from an offset in a printed statement back to the text that its tree was parsed from. */
export function originOfPrinted(printed: Printed, sql: string): Translation['origin'] {
  return (offset) => {
    const byte = printed.origins.get(Buffer.byteLength(printed.sql.slice(0, offset)));
    return byte === undefined ? undefined : offsetOfByte(sql, byte);
  };
}

/** DuckDB names a column after its expression, so an item that is about to change first gets that name as its alias. */
async function changeAndPrint(
  statement: Statement,
  changes: Changes,
  evaluate: Evaluate,
): Promise<Printed | undefined> {
  const computed = changes.renamedItems.filter(({ column_names }) => !column_names);
  const names = await printNames(computed, evaluate);
  computed.forEach((item, at) => {
    item.alias = names[at];
  });
  for (const item of changes.renamedItems) item.alias ||= item.column_names!.at(-1)!;
  changes.changeTree();
  return printQuery(statement, evaluate);
}

/** Whether the columns that are only called time turn out to be numbers. */
async function arePresumedTimesNumbers(sql: string, dialect: Dialect): Promise<boolean> {
  const statement = (await parseQuery(sql, dialect.evaluate))!;
  const { changes, fault } = readStatement(sql, statement, dialect, 'trial');
  if (fault) return false;
  const printed = await changeAndPrint(statement, changes, dialect.evaluate);
  return !printed || (await dialect.columnNames(printed.sql)) !== undefined;
}

/** Puts integers in place of date literals, and leaves the rest of the text as it was typed. */
async function translateWithSplices(
  sql: string,
  changes: Changes,
  dialect: Dialect,
  presumption: Presumption,
): Promise<Translation> {
  const spliced = applyEdits(sql, tokenize(sql), [...changes.splices.values()]);
  const rest = changes.needsPrinting ? await translate(spliced.text, dialect, presumption) : keepAsTyped(spliced.text);
  const origin = (offset: number): number | undefined => {
    const inSpliced = rest.origin(offset);
    return inSpliced === undefined ? undefined : spliced.origin(inSpliced).start;
  };
  return { ...rest, origin };
}

/** A statement that needs no change is run as it was typed, and so is one that DuckDB cannot parse. */
export async function translate(sql: string, dialect: Dialect, settled?: Presumption): Promise<Translation> {
  const statement = await parseQuery(sql, dialect.evaluate);
  if (!statement) return keepAsTyped(sql);
  const presumption = settled ?? 'time';
  const { changes, computedTimes, fault } = readStatement(sql, statement, dialect, presumption);
  if (!fault && changes.splices.size === 0 && !changes.needsPrinting) return keepAsTyped(sql);
  if (!settled && changes.presumesTimes && !(await arePresumedTimesNumbers(sql, dialect)))
    return translate(sql, dialect, 'none');
  if (fault) throw fault;
  if (changes.splices.size) return translateWithSplices(sql, changes, dialect, presumption);
  const printed = await changeAndPrint(statement, changes, dialect.evaluate);
  if (!printed) throw new TidescopeError('sql', say.cannotTranslate());
  const origin = originOfPrinted(printed, sql);
  // The printer respells some types, and with them the names of columns. A statement that binds as typed keeps its own.
  const columnNames = await dialect.columnNames(sql);
  return { sql: printed.sql, origin, timeNames: computedTimes.map(({ alias }) => alias), columnNames };
}
