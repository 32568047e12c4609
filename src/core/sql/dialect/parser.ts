// DuckDB's own parser and printer.
import { quoteString } from '../tokens';
import { isObject } from './tree';
import type { Expression, Query, Statement, TableRef } from './tree';

/** Runs `select` with these expressions, and gives their values as text. */
export type Evaluate = (expressions: string[]) => Promise<string[]>;

/** For each node of a printed statement, its byte offset there and in the statement that it came from. */
type Origins = Map<number, number>;

export interface Printed {
  sql: string;
  origins: Origins;
}

/** A string, or a number that JSON.parse might round. */
const STRING_OR_LONG_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d+[.eE][\d.eE+-]*|-?\d{16,}|-?Infinity|NaN/g;
/** Such numbers are held as strings that start with NUL, which no statement may hold. */
const HELD_NUMBER = /"\\u0000([^"]*)"/g;

export const numberText = (value: unknown): string => String(value).replace('\0', '');

/** Undefined for anything but one well-formed query. Preparing the text then tells what is wrong with it. */
export async function parseQuery(sql: string, evaluate: Evaluate): Promise<Statement | undefined> {
  const [json] = await evaluate([`json_serialize_sql(${quoteString(sql)})::varchar`]);
  const exact = json.replace(STRING_OR_LONG_NUMBER, (token) => (token[0] === '"' ? token : `"\\u0000${token}"`));
  const { statements } = JSON.parse(exact) as { statements?: Statement[] };
  return statements?.length === 1 ? statements[0] : undefined;
}

function printCall(statement: Statement): string {
  const json = JSON.stringify({ error: false, statements: [statement] }).replace(HELD_NUMBER, '$1');
  return `json_deserialize_sql(${quoteString(json)})`;
}

/** The names that DuckDB gives to columns of these expressions. */
export async function printNames(expressions: Expression[], evaluate: Evaluate): Promise<string[]> {
  if (expressions.length === 0) return [];
  const { node } = (await parseQuery('select 1', evaluate))!;
  const texts = await evaluate(expressions.map((item) => printCall({ node: { ...node, select_list: [item] } })));
  return texts.map((text) => text.slice('SELECT '.length));
}

/** Compares two trees without their locations, and pairs those up on the way. */
function isSameTree(meant: unknown, printed: unknown, origins: Origins): boolean {
  if (!isObject(meant) || !isObject(printed)) return meant === printed;
  // The printer puts VALUES in one more subquery.
  if (meant.type === 'EXPRESSION_LIST' && printed.type === 'SUBQUERY') {
    const inner: Query = (printed as unknown as TableRef).subquery!.node;
    return isSameTree(meant.values, inner.from_table?.values, origins);
  }
  const [from, to] = [meant.query_location, printed.query_location];
  if (typeof from === 'number' && typeof to === 'number' && from > 0) origins.set(to, from);
  const keys = new Set([...Object.keys(meant), ...Object.keys(printed)]);
  return [...keys].every((key) => key === 'query_location' || isSameTree(meant[key], printed[key], origins));
}

/** Undefined if the text would not parse back to the same tree, and so might mean something else. */
export async function printQuery(statement: Statement, evaluate: Evaluate): Promise<Printed | undefined> {
  const [sql] = await evaluate([printCall(statement)]);
  const origins: Origins = new Map();
  return isSameTree(statement, await parseQuery(sql, evaluate), origins) ? { sql, origins } : undefined;
}
