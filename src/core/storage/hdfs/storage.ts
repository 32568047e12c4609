// HDFS over its native protocols.
import { general } from '../../model/messages/general';
import { childOf, pathOf } from '../locations';
import { PRIVATE_FOLDER_MODE } from '../storage';
import type { Entry, Storage, StorageOptions } from '../storage';
import { Cluster } from './cluster';
import { DataNodes } from './datanodes';
import { attempt, Fault, unlessMissing } from './faults';
import { FileReader } from './file-reader';
import { createFile } from './file-writer';
import type { Status } from './messages';
import { newFileModes } from './permissions';
import { Rpc } from './rpc';

const FOLDER = 1;
const LINK = 3;

async function listAll(rpc: Rpc, path: string, signal?: AbortSignal): Promise<Status[]> {
  const pages: Status[][] = [];
  for (let after: Uint8Array = Buffer.alloc(0); ; after = pages.at(-1)!.at(-1)!.name) {
    const { listing } = await rpc.nameNode('getListing', { path, after, withLocations: false }, signal);
    if (!listing) throw new Fault('not-found', general.noSuchFile());
    // A file lists as one entry without a name.
    if (listing.entries[0]?.name.length === 0) throw new Fault('not-found', general.isNotFolder());
    pages.push(listing.entries);
    if (listing.remaining === 0 || listing.entries.length === 0) return pages.flat();
  }
}

export async function openStorage(address: string, options: StorageOptions): Promise<Storage> {
  const cluster = await Cluster.at(address, options.keytab);
  const rpc = new Rpc(cluster);
  const dataNodes = new DataNodes(cluster, options.datanodeHostnames);
  const entryOf = (location: string, { type, size, modifiedMs, fileId }: Status): Entry =>
    cluster.entry(location, type === FOLDER, Number(size), Number(modifiedMs), Number(fileId));

  return {
    remote: true,
    canonical: async (location) => cluster.canonical(location),
    stat: (location, signal) =>
      attempt('open', location, async () => {
        const reply = await rpc.nameNode('getFileInfo', { path: pathOf(location) }, signal).catch(unlessMissing);
        return reply?.status ? entryOf(location, reply.status) : undefined;
      }),
    list: (folder, signal) =>
      attempt('list', folder, async () =>
        (await listAll(rpc, pathOf(folder), signal))
          .filter(({ type }) => type !== LINK)
          .map((status) => entryOf(childOf(folder, status.name.toString()), status)),
      ),
    open: (location, signal) => attempt('open', location, () => FileReader.open(rpc, dataNodes, location, signal)),
    create: (location, signal, isPrivate) =>
      attempt('write', location, () =>
        createFile({ cluster, rpc, dataNodes }, location, newFileModes(cluster.settings, isPrivate), signal),
      ),
    createPrivateFolder: (location) =>
      attempt('write', location, async () => {
        const permission = { mode: PRIVATE_FOLDER_MODE };
        await rpc.nameNode('mkdirs', { path: pathOf(location), permission, withParents: false });
      }),
    copyPermissions: (from, to) =>
      attempt('write', to, async () => {
        const { status } = await rpc.nameNode('getFileInfo', { path: pathOf(from) });
        // The higher bits tell of access lists and encryption, and are not ours to set.
        if (status)
          await rpc.nameNode('setPermission', {
            path: pathOf(to),
            permission: { mode: status.permission.mode & 0o1777 },
          });
      }),
    rename: (from, to, replace) =>
      attempt(
        'write',
        to,
        async () => void (await rpc.nameNode('rename2', { from: pathOf(from), to: pathOf(to), replace })),
      ),
    remove: (location) =>
      attempt('remove', location, async () => {
        await rpc
          .nameNode('delete', { path: pathOf(location), recursive: true }, cluster.cleanUpSignal())
          .catch(unlessMissing);
      }),
    async close() {
      cluster.close();
      rpc.close();
      dataNodes.pool.close();
    },
  };
}
