// HDFS over HTTP, from a NameNode or a gateway.
import { general } from '../../model/messages/general';
import { say } from '../../model/messages/hdfs';
import { Cluster } from '../hdfs/cluster';
import { attempt, Fault, RemoteFault, unlessMissing } from '../hdfs/faults';
import { Turnstile } from '../hdfs/patience';
import { newFileModes } from '../hdfs/permissions';
import { childOf, pathOf } from '../locations';
import { PRIVATE_FOLDER_MODE } from '../storage';
import type { Entry, Storage, StorageOptions } from '../storage';
import { Api } from './api';
import type { Call, FileStatus } from './api';
import { createFile, openFile } from './files';
import { Http } from './http';

const PARALLEL_READS = 8;

interface Statuses {
  FileStatus: FileStatus[];
}
interface Page {
  partialListing: { FileStatuses: Statuses };
  remainingEntries: number;
}

async function listInPages(api: Api, call: Omit<Call, 'op'>): Promise<FileStatus[]> {
  const pages: FileStatus[][] = [];
  for (let query = {}; ; query = { startAfter: pages.at(-1)!.at(-1)!.pathSuffix }) {
    const page = await api.json<Page>({ ...call, op: 'LISTSTATUS_BATCH', query }, 'DirectoryListing');
    pages.push(page.partialListing.FileStatuses.FileStatus);
    if (page.remainingEntries === 0 || pages.at(-1)!.length === 0) return pages.flat();
  }
}

async function listAll(api: Api, path: string, signal?: AbortSignal): Promise<FileStatus[]> {
  const call = { method: 'GET', path, signal } as const;
  const entries = await listInPages(api, call).catch(async (error) => {
    // Paging came with Hadoop 2.8.
    if (!(error instanceof RemoteFault && error.code === 'server')) throw error;
    return (await api.json<Statuses>({ ...call, op: 'LISTSTATUS' }, 'FileStatuses')).FileStatus;
  });
  // A file lists as one entry without a name.
  if (entries[0]?.pathSuffix === '') throw new Fault('not-found', general.isNotFolder());
  return entries;
}

/** A plain RENAME never replaces, gives no reason for failing, and moves into a folder at `to`. */
async function rename(api: Api, from: string, to: string, replace: boolean): Promise<void> {
  const query = { destination: to, renameoptions: replace ? 'OVERWRITE' : 'NONE' };
  if (!replace && (await api.status(to).catch(unlessMissing))) throw new Fault('exists', general.existsAlready());
  const answer = await api.text({ method: 'PUT', op: 'RENAME', path: from, query });
  if (!/"boolean"\s*:\s*false/.test(answer)) return;
  // HttpFS ignores the options.
  if (!replace || !(await api.status(to).catch(unlessMissing))) throw new Fault('io', say.renameRefused());
  const aside = `${from}.old`;
  await rename(api, to, aside, false);
  await rename(api, from, to, false).catch((error) => rename(api, aside, to, false).then(() => Promise.reject(error)));
  await remove(api, aside);
}

async function remove(api: Api, path: string, signal?: AbortSignal): Promise<void> {
  await api
    .json({ method: 'DELETE', op: 'DELETE', path, query: { recursive: true }, signal }, 'boolean')
    .catch(unlessMissing);
}

export async function openStorage(address: string, options: StorageOptions): Promise<Storage> {
  const cluster = await Cluster.at(address, options.keytab);
  const http = await Http.create(
    cluster.address.scheme === 'swebhdfs' || Boolean(options.tls),
    options.caFile,
    cluster.limitMs,
  );
  const api = new Api(cluster, http, options.gatewayPath);
  const reads = new Turnstile(PARALLEL_READS);
  const entryOf = (location: string, { type, length, modificationTime, fileId }: FileStatus): Entry =>
    cluster.entry(location, type === 'DIRECTORY', length, modificationTime, fileId);

  return {
    remote: true,
    canonical: async (location) => cluster.canonical(location),
    stat: (location, signal) =>
      attempt('open', location, async () => {
        const status = await api.status(pathOf(location), signal).catch(unlessMissing);
        return status && entryOf(location, status);
      }),
    list: (folder, signal) =>
      attempt('list', folder, async () =>
        (await listAll(api, pathOf(folder), signal))
          .filter(({ type }) => type !== 'SYMLINK')
          .map((status) => entryOf(childOf(folder, status.pathSuffix), status)),
      ),
    open: (location, signal) => attempt('open', location, () => openFile(api, reads, location, signal)),
    create: (location, signal, isPrivate) =>
      attempt('write', location, () => createFile(api, location, newFileModes(cluster.settings, isPrivate), signal)),
    createPrivateFolder: (location) =>
      attempt('write', location, async () => {
        const query = { permission: PRIVATE_FOLDER_MODE.toString(8) };
        await api.json({ method: 'PUT', op: 'MKDIRS', path: pathOf(location), query }, 'boolean');
      }),
    copyPermissions: (from, to) =>
      attempt('write', to, async () => {
        const { permission } = await api.status(pathOf(from));
        await api.text({ method: 'PUT', op: 'SETPERMISSION', path: pathOf(to), query: { permission } });
      }),
    rename: (from, to, replace) => attempt('write', to, () => rename(api, pathOf(from), pathOf(to), replace)),
    remove: (location) => attempt('remove', location, () => remove(api, pathOf(location), cluster.cleanUpSignal())),
    async close() {
      cluster.close();
      http.close();
    },
  };
}
