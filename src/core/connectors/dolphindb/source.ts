// A DolphinDB server as a source: a tree of databases, tables and columns, of which one table is read at a time.
import { Cluster } from './client/cluster';
import { listTables, parseTablePath, readSchema } from './client/schema';
import type { TablePath } from './client/script';
import { nodeName } from './client/session';
import { describeColumns, openTable } from './client/table';
import { TYPES } from './client/types';
import { parseAddress, secretAddress, withDefaults } from '../../model/address';
import { TidescopeError } from '../../model/errors';
import { groupId, isPicked, levelsOfId, ROOT_ID, seriesId } from '../../model/picks';
import type { TreeNode } from '../../model/protocol';
import type { Selection } from '../../model/selection';
import type { Task } from '../../model/task';
import { systemZone } from '../../model/time-zone';
import { selectedRange } from '../../table/select';
import type { SelectedTable, SourceOpener, TreeRequest } from '../source';

/** The password of the stock administrator, which the vendor's clients also try. */
const STOCK_PASSWORD = '123456';

const nameOf = ({ database, table }: TablePath): string => `${database}/${table}`;
const idOf = ({ database, table }: TablePath): string => groupId([database, table]);

export const openSource: SourceOpener = async (ref, secrets, task) => {
  const address = withDefaults(parseAddress(ref.locations[0])!);
  const node = { host: address.host, port: address.port };
  const login = {
    ...ref.connection,
    user: address.user!,
    password: (await secrets(secretAddress(address))) ?? STOCK_PASSWORD,
  };
  const connect = (own: Task): Cluster => new Cluster(node, login, own);
  const ask = <Result>(own: Task, work: Parameters<typeof Cluster.prototype.use<Result>>[0]): Promise<Result> => {
    const cluster = connect(own);
    return cluster.use(work).finally(() => cluster.close());
  };
  const schemaOf = (path: TablePath, own: Task): ReturnType<typeof readSchema> =>
    ask(own, (session) => readSchema(session, node, path));

  const named = parseTablePath(address.path);
  if (!named && /[^/]/.test(address.path))
    throw new TidescopeError('usage', `Name a database and a table, as in dolphindb://${nodeName(node)}/db/table.`);
  const tables = named ? [named] : await ask(task, listTables);
  const zone = ref.timeZone ?? systemZone();
  const time =
    named && describeColumns((await schemaOf(named, task)).columns, ref).find(({ field }) => field.role === 'time');

  function tableOf({ table, picks }: Selection): TablePath | undefined {
    const last = picks?.findLast(({ on }) => on)?.id;
    if (table === undefined)
      return (
        named ??
        tables.find((path) => last !== undefined && (last.startsWith(idOf(path)) || idOf(path).startsWith(last)))
      );
    const path = parseTablePath(table) ?? tables.find((other) => other.table === table);
    if (path) return path;
    throw new TidescopeError('not-found', `DolphinDB at ${nodeName(node)} has no table ${table}; name it as db/table.`);
  }

  async function select(selection: Selection, own: Task): Promise<SelectedTable> {
    const path = tableOf(selection);
    if (!path && !selection.picks)
      throw new TidescopeError('usage', `Name a table, as in dolphindb://${nodeName(node)}/db/table.`);
    if (!path)
      return {
        fields: [{ name: 'time', type: 'TIMESTAMP', role: 'time' }],
        clock: { unit: 'ms', zone },
        async *scan() {},
      };
    if (selection.patterns?.length || selection.unfold || selection.form === 'wide')
      own.notify({
        level: 'info',
        kind: 'table',
        message: 'A DolphinDB table is shown as it is stored; use SQL to pick or reshape its columns.',
      });
    const { columns } = await schemaOf(path, own);
    const left = columns.filter(({ code }) => !TYPES[code]).map(({ name, typeName }) => `${name} (${typeName})`);
    if (left.length)
      own.notify({
        level: 'warning',
        kind: 'types',
        message: `Left out, because the type is not read: ${left.join(', ')}.`,
      });
    const described = describeColumns(columns, ref);
    const ticked = described.filter(({ column }) => isPicked(selection.picks, seriesId(idOf(path), column.name)));
    const shown = described.filter((entry) => ticked.length === 0 || entry.field.role || ticked.includes(entry));
    const unit = shown.find(({ field }) => field.role === 'time')?.field.unit ?? 'ms';
    // Its times are wall-clock times, and so are the bounds.
    const range = selectedRange(selection, { unit, zone: 'UTC' });
    return openTable({ path, shown, range, clock: { unit, zone }, connections: selection.partitions, connect });
  }

  async function nodes({ parent, search }: TreeRequest, own: Task): Promise<TreeNode[]> {
    const tableNode = (path: TablePath, label: string): TreeNode => ({
      id: idOf(path),
      label,
      kind: 'table',
      table: nameOf(path),
    });
    const words = search?.trim().toLowerCase();
    if (words && parent === ROOT_ID)
      return tables
        .filter((path) => nameOf(path).toLowerCase().includes(words))
        .map((path) => tableNode(path, nameOf(path)));
    if (parent === ROOT_ID)
      return [...new Set(tables.map(({ database }) => database))].map((name) => ({
        id: groupId([name]),
        label: `dfs://${name}`,
        kind: 'database',
      }));
    const [database, table] = levelsOfId(parent);
    if (table === undefined)
      return tables.filter((path) => path.database === database).map((path) => tableNode(path, path.table));
    return (await schemaOf({ database, table }, own)).columns.flatMap(({ name, code }): TreeNode[] =>
      TYPES[code]
        ? [
            {
              id: seriesId(parent, name),
              label: name,
              kind: 'series',
              table: nameOf({ database, table }),
              type: TYPES[code].type,
            },
          ]
        : [],
    );
  }

  return {
    info: {
      kind: 'dolphindb',
      title: named?.table ?? nodeName(node),
      format: 'DolphinDB',
      models: ['table'],
      tables: named ? [] : tables.map(nameOf),
      clock: { unit: time?.field.unit ?? 'ms', zone },
      unitGuessed: false,
      remote: true,
      hasDeletions: false,
    },
    files: async () => [],
    async children(request, own) {
      const all = await nodes(request, own);
      return {
        items: all.slice(request.offset, request.offset + request.limit),
        more: all.length > request.offset + request.limit,
      };
    },
    select,
    close: async () => {},
  };
};
