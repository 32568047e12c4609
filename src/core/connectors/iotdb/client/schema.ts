// Reads a server's schema: databases, TTLs, templates, series and tables, as far as its version and the user allow.
import { pathKey } from '../../../model/paths';
import type { Task } from '../../../model/task';
import { convertTime } from '../../../model/time';
import { TYPE_CODES } from '../../../model/types';
import type { DataType } from '../../../model/types';
import { describeTable, listRows, showDatabasesSql } from './catalog';
import { anyDepth, levelsOf, sqlLevel, sqlPath } from './names';
import type { Row, Server } from './server';
import { StatusError } from './status';

/** Once this many children of a node have been asked for one by one, everything below the node is listed at once. */
const CHILDREN_ASKED_SINGLY = 8;

export interface StoredSeries {
  name: string;
  /** Absent for a type that we cannot write. */
  type?: DataType;
  encoding: string | null;
  alias?: string;
  isView?: boolean;
  /** Its row in `show timeseries`. A template's series has none. */
  row?: Row;
}

export interface StoredDevice {
  aligned?: boolean;
  series: StoredSeries[];
}

export interface Template {
  name: string;
  series: StoredSeries[];
}

export interface StoredTable {
  ttlMs?: bigint;
  columns: Awaited<ReturnType<typeof describeTable>>;
}

/** The rows of a listing. Undefined if the server lacks the statement, or denies it to the user. */
export async function tryListing(server: Server, sql: string, task: Task): Promise<Row[] | undefined> {
  try {
    return await listAll(server, sql, task);
  } catch (error) {
    if (error instanceof StatusError) return undefined;
    throw error;
  }
}

async function listAll(server: Server, sql: string, task: Task): Promise<Row[]> {
  const rows: Row[] = [];
  for await (const row of listRows(server, sql, task)) rows.push(row);
  return rows;
}

export const firstCell = (row: Row): string => Object.values(row)[0]!;
const writableType = (name: string | null): DataType | undefined =>
  Object.hasOwn(TYPE_CODES, name!) ? (name as DataType) : undefined;

/** A row without a TTL has INF or null. */
export function ttlOf(row: Row): bigint | undefined {
  const text = row['ttl(ms)'] ?? row.ttl ?? '';
  return /^\d+$/.test(text) ? BigInt(text) : undefined;
}

/** The keys of a path and of each node above it, the nearest first. */
const keysUpwards = (levels: readonly string[]): string[] =>
  levels.map((_, at) => pathKey(levels.slice(0, levels.length - at)));

/** Tells the server's present time in its unit. Where it cannot be asked, this machine's clock stands in. */
export async function readClock(server: Server, task: Task): Promise<() => bigint> {
  const here = (): bigint => convertTime(BigInt(Date.now()), 'ms', server.traits.unit);
  const [row] = (server.isAtLeast(1, 3) && (await tryListing(server, 'show current_timestamp', task))) || [];
  const lead = row ? BigInt(firstCell(row)) - here() : 0n;
  return () => here() + lead;
}

export interface ListedTemplate {
  name: string;
  /** A row for each of its series. */
  nodes: Row[];
  /** Where it is set. */
  paths: string[];
}

/** Only the administrator may list them. */
export async function listTemplates(server: Server, task: Task): Promise<ListedTemplate[]> {
  const templates: ListedTemplate[] = [];
  const list = async (sql: string): Promise<Row[]> => (await tryListing(server, sql, task)) ?? [];
  for (const name of server.isAtLeast(0, 13) ? (await list('show schema templates')).map(firstCell) : []) {
    const nodes = await list(`show nodes in schema template ${sqlLevel(server, name)}`);
    const paths = (await list(`show paths set schema template ${sqlLevel(server, name)}`)).map(firstCell);
    templates.push({ name, nodes, paths });
  }
  return templates;
}

/** By the keys of the paths that they are set on. */
async function readTemplates(server: Server, task: Task): Promise<Map<string, Template>> {
  const templates = new Map<string, Template>();
  for (const { name, nodes, paths } of await listTemplates(server, task)) {
    const series = nodes.map((row) => ({
      name: firstCell(row),
      type: writableType(row.datatype),
      encoding: row.encoding,
    }));
    for (const path of paths) templates.set(pathKey(levelsOf(server, path)), { name, series });
  }
  return templates;
}

/** The tree. Devices are listed when they are first asked for, so that a small write to a large server stays quick. */
export class TreeSchema {
  /** Whether the server has denied a listing of series. From 1.3 on it leaves series out instead. */
  isHidden = false;
  private readonly devices = new Map<string, StoredDevice>();
  private readonly listedDevices = new Set<string>();
  private readonly listedSubtrees = new Set<string>();
  private readonly askedChildren = new Map<string, Set<string>>();

  private constructor(
    private readonly server: Server,
    private readonly task: Task,
    /** Their paths by their keys. Undefined if the user may not list them. */
    readonly databases: Map<string, string> | undefined,
    private readonly ttls: Map<string, bigint | undefined>,
    private readonly templates: Map<string, Template>,
  ) {}

  static async read(server: Server, task: Task): Promise<TreeSchema> {
    const keyOfRow = (row: Row): string => pathKey(levelsOf(server, firstCell(row)));
    const listed = await tryListing(server, showDatabasesSql(server), task);
    const databases = listed && new Map(listed.map((row) => [keyOfRow(row), firstCell(row)]));
    const ttls = new Map<string, bigint | undefined>();
    for (const row of (await tryListing(server, 'show all ttl', task)) ?? []) {
      // Servers that list TTLs by database are left to apply them in other units than ms, where their rules differ.
      const isByDatabase = !('device' in row);
      if (isByDatabase && server.traits.unit !== 'ms') continue;
      ttls.set(keyOfRow(row), ttlOf(row));
      if (isByDatabase) ttls.set(pathKey([...levelsOf(server, firstCell(row)), '**']), ttlOf(row));
    }
    return new TreeSchema(server, task, databases, ttls, await readTemplates(server, task));
  }

  hasDatabaseFor(device: readonly string[]): boolean {
    return keysUpwards(device).some((key) => this.databases?.has(key));
  }

  /** The device's own rule counts first, and then the nearest `**` above it. */
  ttlMsOf(device: readonly string[]): bigint | undefined {
    const above = device.slice(1).map((_, at) => pathKey([...device.slice(0, -at - 1), '**']));
    const rule = [pathKey(device), ...above].find((key) => this.ttls.has(key));
    return rule === undefined ? undefined : this.ttls.get(rule);
  }

  /** The template that the device has, or will have once it is written to. */
  templateOf(device: readonly string[]): Template | undefined {
    return keysUpwards(device)
      .map((key) => this.templates.get(key))
      .find(Boolean);
  }

  async device(levels: readonly string[]): Promise<StoredDevice | undefined> {
    const [key, ...above] = keysUpwards(levels);
    if (!this.isHidden && !this.listedDevices.has(key) && !above.some((node) => this.listedSubtrees.has(node)))
      await this.listAround(levels);
    return this.devices.get(key);
  }

  private async listAround(levels: readonly string[]): Promise<void> {
    const { server } = this;
    for (let depth = 1; depth < levels.length; depth++) {
      const node = levels.slice(0, depth);
      const asked = this.askedChildren.get(pathKey(node)) ?? new Set<string>();
      this.askedChildren.set(pathKey(node), asked.add(levels[depth]));
      if (asked.size <= CHILDREN_ASKED_SINGLY) continue;
      this.listedSubtrees.add(pathKey(node));
      const pattern = `${sqlPath(server, node)}.${anyDepth(server)}`;
      return this.list(pattern, pattern);
    }
    this.listedDevices.add(pathKey(levels));
    return this.list(`${sqlPath(server, levels)}.*`, sqlPath(server, levels));
  }

  private async list(seriesPattern: string, devicePattern: string): Promise<void> {
    const { server, task } = this;
    const rows = await listAll(server, `show timeseries ${seriesPattern}`, task).catch((error: unknown) => {
      if (!(error instanceof StatusError) || error.meaning !== 'permission') throw error;
      this.isHidden = true;
      return [];
    });
    const found = new Map<string, StoredDevice>();
    for (const row of rows) {
      const { timeseries, datatype, encoding, alias, viewtype } = row;
      const levels = levelsOf(server, timeseries!);
      const name = levels.pop()!;
      const key = pathKey(levels);
      const { series } = found.get(key) ?? found.set(key, { series: [] }).get(key)!;
      series.push({
        name,
        type: writableType(datatype),
        encoding,
        alias: alias ?? undefined,
        isView: viewtype === 'VIEW',
        row,
      });
    }
    const asksAlignment = found.size > 0 && server.isAtLeast(0, 13);
    for (const row of (asksAlignment && (await tryListing(server, `show devices ${devicePattern}`, task))) || []) {
      const device = found.get(pathKey(levelsOf(server, firstCell(row))));
      if (device) device.aligned = row.isaligned === 'true';
    }
    for (const [key, device] of found) this.devices.set(key, device);
  }
}

/** Those of the named tables that exist, by their names in lower case. A new table gets the TTL of the database. */
export async function readTables(
  server: Server,
  names: readonly string[],
  task: Task,
): Promise<{ database?: { ttlMs?: bigint }; tables: Map<string, StoredTable> }> {
  const database = (await listAll(server, 'show databases', task)).find((row) => row.database === server.database);
  const wanted = new Set(names.map((name) => name.toLowerCase()));
  const tables = new Map<string, StoredTable>();
  for (const row of database ? await listAll(server, 'show tables', task) : []) {
    const name = row.tablename!;
    if (!wanted.has(name)) continue;
    const columns = (await describeTable(server, name, task)).filter(({ category }) => category !== 'TIME');
    tables.set(name, { ttlMs: ttlOf(row), columns });
  }
  return { database: database && { ttlMs: ttlOf(database) }, tables };
}
