// A DolphinDB server, and the tables on it that an address stands for.
import { endpointText, parseAddress, secretAddress, withDefaults } from '../../model/address';
import { TidescopeError } from '../../model/errors';
import { say } from '../../model/messages/dolphindb';
import { groupId } from '../../model/picks';
import type { SecretLookup } from '../../model/secrets';
import type { SourceRef } from '../../model/selection';
import type { Task } from '../../model/task';
import { Cluster } from './client/cluster';
import { listTables, parseTablePath, readSchema } from './client/schema';
import type { TablePath } from './client/script';

/** The password of the stock administrator, which the vendor's clients also try. */
const STOCK_PASSWORD = '123456';

export interface Holdings {
  /** host:port */
  serverName: string;
  /** The table that the address names, if it names one. */
  named: TablePath | undefined;
  /** That table, or else every table of the server. */
  tables: TablePath[];
  connect(task: Task): Cluster;
  readSchema(path: TablePath, task: Task): ReturnType<typeof readSchema>;
}

export const tableName = ({ database, table }: TablePath): string => `${database}/${table}`;
export const tableId = ({ database, table }: TablePath): string => groupId([database, table]);

export async function openHoldings(ref: SourceRef, secrets: SecretLookup, task: Task): Promise<Holdings> {
  const address = withDefaults(parseAddress(ref.locations[0])!);
  const node = { host: address.host, port: address.port };
  const serverName = endpointText(node);
  const password = (await secrets(secretAddress(address))) ?? STOCK_PASSWORD;
  const login = { ...ref.connection, user: address.user!, password };
  const connect = (own: Task): Cluster => new Cluster(node, login, own);

  function askOnce<Result>(own: Task, work: Parameters<typeof Cluster.prototype.use<Result>>[0]): Promise<Result> {
    const cluster = connect(own);
    return cluster.use(work).finally(() => cluster.close());
  }

  const named = parseTablePath(address.path);
  if (!named && /[^/]/.test(address.path)) throw new TidescopeError('usage', say.nameDatabase({ server: serverName }));
  return {
    serverName,
    named,
    tables: named ? [named] : await askOnce(task, listTables),
    connect,
    readSchema: (path, own) => askOnce(own, (session) => readSchema(session, node, path)),
  };
}
