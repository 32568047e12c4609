// Lets DuckDB read a table's files itself, where that gives the same rows as our table function and is faster.
import path from 'node:path';
import type { Connection } from '@duckdb/node-bindings';
import { TidescopeError } from '../model/errors';
import { say } from '../model/messages/sql';
import { isText, MAX_DECIMAL_DIGITS } from '../model/types';
import type { Field } from '../model/types';
import { duckdb } from './duckdb';
import { sqlError } from './errors';
import type { SqlFunction } from './job';
import type { ScanPlan } from './plan';
import type { TableFunctions } from './table-function';
import { quoteName, quoteString } from './tokens';

const ROW_GENERATORS = ['range', 'generate_series', 'unnest'];
/** Errors that come from a query's own expressions, and never from a file. */
const QUERY_FAULT = /^(Conversion|Out of Range|Binder|Divide by Zero) error/;
const TIMESTAMP_TYPES = { ms: 'timestamp_ms', us: 'timestamp', ns: 'timestamp_ns' };

/** The setting that leaves exactly the tables' own files open when all else is sealed. */
export function allowFiles(tables: readonly SqlFunction[]): string {
  const files = tables.flatMap(({ native }) => native?.files ?? []);
  return `set allowed_paths = [${files.map(quoteString).join(', ')}]`;
}

/** DuckDB lets an allowed file be written as well as read, and some of its table functions write. */
export function touchesNoFile(called: readonly string[] | undefined, tables: readonly SqlFunction[]): boolean {
  const harmless = new Set([...ROW_GENERATORS, ...tables.map(({ name }) => name)]);
  return called?.every((name) => harmless.has(name)) ?? false;
}

export function suitsNativeScan({ native }: SqlFunction, plan: ScanPlan | undefined): boolean {
  if (!native || !plan || (plan.ordered && !native.ordered)) return false;
  return plan.columns.every((column) => native.columns[column] !== undefined);
}

/** The name of the type that `logicalTypeOf` gives. */
function typeName({ type, unit, scale = 0 }: Field): string {
  if (type === 'TIMESTAMP') return unit ? TIMESTAMP_TYPES[unit] : 'bigint';
  if (type === 'DECIMAL') return `decimal(${MAX_DECIMAL_DIGITS}, ${scale})`;
  return isText(type) ? 'varchar' : type;
}

/**
 * The statements that point a table's views at its files. A column that has no SQL must still be there, with its type.
 * The plan has shown that it is not read; if it were, the query would fail rather than see nulls.
 */
export function nativeViews({ views, fields, native }: SqlFunction): string[] {
  const columns = fields.map((field, at) => {
    const value = native!.columns[at] ?? `error('A column was read that the plan did not show.')::${typeName(field)}`;
    return `${value} as ${quoteName(field.name)}`;
  });
  const query = `select ${columns.join(', ')} from ${native!.from}`;
  return views.map((view) => `create or replace view ${quoteName(view)} as ${query}`);
}

/**
 * Why a query failed, if a file is the cause. DuckDB's errors neither say so nor always name the file. So the columns
 * are read again without the query, first by DuckDB and then by our reader, whose errors name the file and the column.
 */
export async function findDamage(
  connection: Connection,
  natives: readonly SqlFunction[],
  functions: TableFunctions,
  error: TidescopeError,
): Promise<Error | undefined> {
  if (error.code !== 'sql' || QUERY_FAULT.test(error.message)) return undefined;
  async function failureOf(values: string[], from: string): Promise<TidescopeError | undefined> {
    await duckdb.query(connection, 'rollback').catch(() => {});
    return duckdb.query(connection, `select max(hash(${values.join(', ')})) from ${from}`).then(
      () => undefined,
      (cause) => sqlError(cause, undefined),
    );
  }
  for (const { name, fields, native } of natives) {
    const { columns } = functions.plans.get(name)!;
    const { files, from } = native!;
    const values = columns.map((column) => native!.columns[column]!);
    const failure = await failureOf(values, from);
    if (!failure) continue;
    if (failure.code === 'cancelled') return failure;
    const names = columns.map((column) => quoteName(fields[column].name));
    await failureOf(names, `${name}()`);
    if (functions.failure) return functions.failure;
    const file = files.length === 1 ? files[0] : files.find((file) => failure.message.includes(file));
    const culprit = file ? path.basename(file) : say.oneOfTheFiles({ folder: path.dirname(files[0]) });
    const reason = failure.message.replace(/^[\w ]+ error: /, '');
    return new TidescopeError('corrupt', say.cannotRead({ file: culprit, reason }), { cause: failure });
  }
  return undefined;
}
