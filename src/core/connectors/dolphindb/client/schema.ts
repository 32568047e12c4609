// What the server says of its tables: columns, and how rows are partitioned.
import { endpointText } from '../../../model/address';
import { TidescopeError } from '../../../model/errors';
import { say } from '../../../model/messages/dolphindb';
import type { Constant } from '../../../model/table';
import { isNull } from '../../../model/vector';
import { itemsOf, textsOf } from './objects';
import type { DdbObject, Values } from './objects';
import { stringLiteral, tableHandle } from './script';
import type { Column, TablePath } from './script';
import type { Node, Session } from './session';

/** One level of partitioning; a composite scheme has several. */
export type Level = {
  column: Column;
  /** The type of the keys, which may be coarser than the column's: days for a column of timestamps. */
  keyCode: number;
  /** Whether keys come from a function of the column, so that a filter on it says nothing about them. */
  derived: boolean;
} & (
  | { scheme: 'VALUE'; keys: Constant[] }
  | { scheme: 'RANGE'; bounds: Constant[] }
  | { scheme: 'LIST'; lists: Constant[][] }
  | { scheme: 'HASH'; buckets: number }
);

export interface Schema {
  columns: (Column & { typeName: string; isSensitive: boolean })[];
  /** Empty for a table that is not partitioned, or is in a way we do not know: it is then read in one piece. */
  levels: Level[];
}

const hasValues = (object: DdbObject | undefined): object is Values =>
  object?.kind === 'scalar' || object?.kind === 'vector';

/** The texts of a scalar, a vector or a tuple of scalars. */
export function allTexts(object: DdbObject | undefined): (string | null)[] {
  if (hasValues(object)) return textsOf(object);
  return object?.kind === 'tuple' ? object.items.flatMap(allTexts) : [];
}

/** The columns of a table by name, as texts. */
export const tableTexts = (object: DdbObject | undefined, ...names: string[]): (string | null)[][] =>
  names.map((name) => allTexts(object?.kind === 'table' ? object.columns.get(name) : undefined));

function constantsOf(object: DdbObject): Constant[] | undefined {
  if (!hasValues(object) || object.vector.valid?.includes(0)) return undefined;
  const { vector } = object;
  if (vector.kind === 'bytes') return textsOf(object) as string[];
  return Array.from(vector.values as ArrayLike<number | bigint>, (value) =>
    vector.kind === 'bool' ? value === 1 : value,
  );
}

function levelOf(
  column: Column,
  scheme: string | null,
  keys: DdbObject,
  keyCode: number,
  derived: boolean,
): Level | undefined {
  const base = { column, keyCode: hasValues(keys) ? keys.code : keyCode, derived };
  const values = constantsOf(keys);
  if (scheme === 'VALUE') return values && { ...base, scheme, keys: values };
  if (scheme === 'RANGE') return values && { ...base, scheme, bounds: values };
  if (scheme === 'HASH')
    return keys.kind === 'scalar' && !isNull(keys.vector, 0)
      ? { ...base, keyCode, scheme, buckets: Number(values![0]) }
      : undefined;
  const lists = itemsOf(keys).map(constantsOf);
  return scheme === 'LIST' && lists.every((list) => list !== undefined)
    ? { ...base, keyCode, scheme, lists }
    : undefined;
}

function levelsOf(entries: Map<string, DdbObject>, columns: Column[]): Level[] {
  const [names, schemes, codes, functions] = ['ColumnName', 'TypeName', 'ColumnType', 'Function'].map((key) =>
    allTexts(entries.get(`partition${key}`)),
  );
  const keys = entries.get('partitionSchema');
  if (!keys) return [];
  const levels = names.map((name, at) => {
    const column = columns.find((candidate) => candidate.name.toLowerCase() === name?.toLowerCase());
    const own = names.length > 1 ? itemsOf(keys)[at] : keys;
    return (
      column &&
      own &&
      levelOf(column, schemes[at], own, Number(codes[at] ?? column.code), (functions[at] ?? 'asis') !== 'asis')
    );
  });
  return levels.every((level) => level !== undefined) ? levels : [];
}

export async function readSchema(session: Session, node: Node, path: TablePath): Promise<Schema> {
  const [exists] = allTexts(
    await session.run(`existsTable(${stringLiteral(`dfs://${path.database}`)}, ${stringLiteral(path.table)})`),
  );
  if (exists !== 'true')
    throw new TidescopeError(
      'not-found',
      say.noTable({ server: endpointText(node), table: path.table, database: path.database }),
    );
  const schema = await session.run(`schema(${tableHandle(path)})`);
  const entries = schema.kind === 'dictionary' ? schema.entries : new Map<string, DdbObject>();
  const [names, typeNames, codes, extras, sensitive] = tableTexts(
    entries.get('colDefs'),
    'name',
    'typeString',
    'typeInt',
    'extra',
    'sensitive',
  );
  if (names.length === 0 || codes.length !== names.length)
    throw new TidescopeError('server', say.noColumns({ server: endpointText(node), table: path.table }));
  const columns = names.map((name, at) => ({
    name: name!,
    code: Number(codes[at]),
    typeName: typeNames[at]!,
    scale: extras[at] ? Number(extras[at]) : undefined,
    isSensitive: sensitive[at] === 'true' || sensitive[at] === '1',
  }));
  return { columns, levels: levelsOf(entries, columns) };
}

/** Reads `dfs://a/b/table`, `/a/b/table` or `a/b/table`; the last part is the table. */
export function parseTablePath(text: string): TablePath | undefined {
  const parts = text
    .replace(/^\/?dfs:/, '')
    .split('/')
    .filter(Boolean);
  return parts.length > 1 ? { database: parts.slice(0, -1).join('/'), table: parts.at(-1)! } : undefined;
}

export const listTables = async (session: Session): Promise<TablePath[]> =>
  allTexts(await session.run('getClusterDFSTables()'))
    .sort()
    .flatMap((name) => parseTablePath(name ?? '') ?? []);
