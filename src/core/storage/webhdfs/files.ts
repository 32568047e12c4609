// A file's bytes over WebHDFS. The DataNode that serves them verifies the checksums.
import path from 'node:path';
import { general } from '../../model/messages/general';
import { say } from '../../model/messages/hdfs';
import { attempt, Fault, LinkFault, refuseEncrypted, unlessMissing } from '../hdfs/faults';
import type { Turnstile } from '../hdfs/patience';
import type { FileModes } from '../hdfs/permissions';
import { pathOf } from '../locations';
import type { ReadableFile, WritableFile } from '../storage';
import type { Api, Call, FileStatus } from './api';
import type { Exchange } from './http';

const ABANDON_LIMIT_MS = 3000;

async function expectBytes(api: Api, exchange: Exchange): Promise<void> {
  if (await api.check(exchange)) throw new Fault('server', say.redirectsAgain({ host: exchange.url.host }));
}

/**
 * The size that can be read. A file's status leaves out the block that is being written, but a read to the end includes
 * it.
 */
function visibleSize(api: Api, file: string, { length }: FileStatus, signal?: AbortSignal): Promise<number> {
  const offset = Math.max(0, length - 1);
  return api.atDataNode({ method: 'GET', op: 'OPEN', path: file, query: { offset }, signal }, async (exchange) => {
    await expectBytes(api, exchange);
    let rest = Number((await exchange.response()).headers['content-length'] ?? 0);
    if (rest > 1) exchange.stop();
    else {
      rest = 0;
      await exchange.receive((piece) => {
        rest += piece.length;
      });
    }
    return Math.max(length, offset + rest);
  });
}

async function fill(api: Api, exchange: Exchange, bytes: Uint8Array): Promise<void> {
  const { host } = exchange.url;
  const cut = (): LinkFault => new LinkFault(say.brokeOff({ host }));
  await expectBytes(api, exchange);
  let done = 0;
  await exchange
    .receive((piece) => {
      if (done + piece.length > bytes.length) throw new Fault('server', say.sentTooMuch({ host }));
      bytes.set(piece, done);
      done += piece.length;
    })
    .catch((error) => Promise.reject(error instanceof LinkFault && !error.timedOut ? cut() : error));
  if (done < bytes.length) throw cut();
}

export async function openFile(
  api: Api,
  reads: Turnstile,
  location: string,
  signal?: AbortSignal,
): Promise<ReadableFile> {
  const file = pathOf(location);
  const opened = await api.status(file, signal);
  if (opened.type === 'DIRECTORY') throw new Fault('io', general.isFolder());
  refuseEncrypted(Boolean(opened.encBit));
  const size = await visibleSize(api, file, opened, signal);

  /**
   * Fails if the file has been replaced. Each read asks for it by name, and would otherwise get the new file's bytes.
   */
  async function requireSame(signal?: AbortSignal): Promise<void> {
    const now = await api.status(file, signal);
    if (opened.fileId ? now.fileId !== opened.fileId : now.modificationTime !== opened.modificationTime)
      throw new Fault('io', say.replaced());
  }
  async function read(offset: number, length: number, signal?: AbortSignal): Promise<Uint8Array> {
    if (offset < 0 || offset + length > size) throw new Fault('io', say.endsAt({ size }));
    const bytes = new Uint8Array(Buffer.allocUnsafeSlow(length).buffer);
    if (length === 0) return bytes;
    // A NameNode refuses an offset past the length that it knows, so there we start at its last byte.
    const early = opened.length > 0 ? Math.max(0, offset - (opened.length - 1)) : 0;
    const whole = early ? new Uint8Array(early + length) : bytes;
    const call: Call = {
      method: 'GET',
      op: 'OPEN',
      path: file,
      query: { offset: offset - early, length: whole.length },
      signal,
    };
    await api.atDataNode(call, (exchange) => fill(api, exchange, whole)).finally(() => requireSame(signal));
    if (early) bytes.set(whole.subarray(early));
    return bytes;
  }
  return {
    location,
    size,
    read: (offset, length, signal) =>
      attempt('read', location, () => reads.run(signal, () => read(offset, length, signal))),
    close: async () => {},
  };
}

/** A new file inherits encryption from the nearest existing folder above it. */
async function refuseEncryptedFolder(api: Api, file: string, signal?: AbortSignal): Promise<void> {
  const folder = path.posix.dirname(file);
  const status = await api.status(folder, signal).catch(unlessMissing);
  if (status) refuseEncrypted(Boolean(status.encBit));
  else if (folder !== file) await refuseEncryptedFolder(api, folder, signal);
}

/** Resolves with the address at which a DataNode made the file. */
function createEmpty(api: Api, call: Call): Promise<URL> {
  return api.atDataNode(call, async (exchange) => {
    await expectBytes(api, exchange);
    await exchange.text();
    return exchange.url;
  });
}

export async function createFile(
  api: Api,
  location: string,
  { masked, unmasked }: FileModes,
  signal?: AbortSignal,
): Promise<WritableFile> {
  const file = pathOf(location);
  const query = { overwrite: false, permission: masked.toString(8), unmaskedpermission: unmasked.toString(8) };
  const call: Call = { method: 'PUT', op: 'CREATE', path: file, query, signal };
  await refuseEncryptedFolder(api, file, signal);
  // An empty file is created first. This finds a live DataNode, and brings any refusal before all the bytes have been
  // sent.
  let live = await createEmpty(api, call);
  if (/\boverwrite=false/.test(live.search)) live.search = live.search.replace(/\boverwrite=false/, 'overwrite=true');
  // Knox encrypts the query of its redirects, so it must be asked for one that replaces the empty file.
  else live = await createEmpty(api, { ...call, query: { ...query, overwrite: true } });
  const upload = api.http.start('PUT', live, signal);
  let size = 0;
  // A DataNode that refuses hangs up at once, and the reason that it gave is often lost with the connection.
  const explainHangUp = (error: unknown): unknown =>
    error instanceof LinkFault && !error.timedOut ? new Fault('io', say.uploadBrokeOff({ host: live.host })) : error;
  const send = (work: () => Promise<void>): Promise<void> =>
    attempt('write', location, () => work().catch((error) => Promise.reject(explainHangUp(error))));
  return {
    write: (bytes) =>
      send(async () => {
        size += bytes.length;
        // If the server answers before the upload ends, it has refused the file.
        if (!(await upload.write(bytes))) await expectBytes(api, upload);
      }),
    close: () =>
      send(async () => {
        await expectBytes(api, upload);
        await upload.text();
        const { length } = await api.status(file, signal);
        if (length !== size) throw new Fault('io', say.partlyStored({ stored: length, size }));
      }),
    // Hanging up at once could let the DataNode make the file after our caller has removed it.
    abandon: () => upload.drain(ABANDON_LIMIT_MS),
  };
}
