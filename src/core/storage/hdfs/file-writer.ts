// A new file, cut into packets and blocks. A DataNode that is down is passed over.
import { setTimeout as pause } from 'node:timers/promises';
import { say } from '../../model/messages/hdfs';
import { pathOf } from '../locations';
import type { WritableFile } from '../storage';
import { BlockWriter } from './block-writer';
import type { Client, NewFile } from './block-writer';
import { attempt, Fault, refuseEncryptedOrErasureCoded } from './faults';
import type { Block } from './messages';
import { runWithStop } from './patience';
import type { FileModes } from './permissions';
import { culpritOf } from './transfer';

const CREATE_FLAG = 1;
const PACKET_BYTES = 64 << 10;
/** After a minute without renewal, another client may take the file. */
const RENEW_LEASE_MS = 20_000;
const MAX_BAD_NODES = 5;

export async function createFile(
  client: Client,
  location: string,
  { masked, unmasked }: FileModes,
  signal?: AbortSignal,
): Promise<WritableFile> {
  const { rpc } = client;
  const { defaults } = await rpc.nameNode('getServerDefaults', {}, signal);
  if (defaults.encryptsTransfer) throw new Fault('unsupported', say.encryptedTransfer());
  const { blockSize, replication, checksumType: type, chunkBytes } = defaults;
  const names = { path: pathOf(location), client: rpc.client };
  const options = {
    permission: { mode: masked },
    unmasked: { mode: unmasked },
    flags: CREATE_FLAG,
    withParents: true,
    replication,
    blockSize,
  };
  const { status } = await rpc.nameNode('create', { ...names, ...options }, signal);
  const [encrypted, erasureCoded] = [status.encryption.length > 0, status.erasureCoding.length > 0];
  if (encrypted || erasureCoded) await rpc.nameNode('delete', { path: names.path, recursive: false });
  refuseEncryptedOrErasureCoded(encrypted, erasureCoded);
  const lease = { ...names, fileId: status.fileId };
  const layout = { blockSize: Number(blockSize), replication, checksum: { type, chunkBytes } };
  return new FileWriter(client, location, { lease, ...layout, excluded: [], signal });
}

class FileWriter implements WritableFile {
  private packet: Buffer | undefined;
  private filled = 0;
  private block: BlockWriter | undefined;
  private previous: Block | undefined;
  private readonly renewal: NodeJS.Timeout;
  /** The latest step. Each waits for the one before, and fails if that did. */
  private steps: Promise<void> = Promise.resolve();

  constructor(
    private readonly client: Client,
    private readonly location: string,
    private readonly file: NewFile,
  ) {
    // If the lease is lost, the next call about the file says so.
    const renew = (): void => void client.rpc.nameNode('renewLease', file.lease).catch(() => {});
    this.renewal = setInterval(renew, RENEW_LEASE_MS).unref();
  }

  write(bytes: Uint8Array): Promise<void> {
    return this.step(async () => {
      for (let done = 0; done < bytes.length;) {
        this.packet ??= this.newPacket();
        const { packet } = this;
        const piece = bytes.subarray(done, done + packet.length - this.filled);
        packet.set(piece, this.filled);
        done += piece.length;
        this.filled += piece.length;
        if (this.filled === packet.length) await this.flush();
      }
    });
  }

  close(): Promise<void> {
    return this.step(async () => {
      if (this.filled > 0) await this.flush();
      if (this.block) await this.endBlock(this.block);
      await this.complete();
    }).finally(() => this.abandon());
  }

  async abandon(): Promise<void> {
    clearInterval(this.renewal);
    this.dropBlock();
  }

  private step(work: () => Promise<void>): Promise<void> {
    const run = (): Promise<void> => runWithStop(this.file.signal, () => this.block?.hangUp(), work);
    this.steps = this.steps.then(() => attempt('write', this.location, run));
    return this.steps;
  }

  /** Whole chunks, and no more than the block has room for. */
  private newPacket(): Buffer {
    const { blockSize, checksum } = this.file;
    const usual = Math.ceil(PACKET_BYTES / checksum.chunkBytes) * checksum.chunkBytes;
    return Buffer.allocUnsafe(Math.min(usual, blockSize - (this.block?.size ?? 0)));
  }

  private async flush(): Promise<void> {
    const data = this.packet!.subarray(0, this.filled);
    this.packet = undefined;
    this.filled = 0;
    this.block ??= await this.beginBlock();
    const { block } = this;
    await block.write(data);
    if (block.size === this.file.blockSize) await this.endBlock(block);
  }

  private async beginBlock(): Promise<BlockWriter> {
    const { previous } = this;
    const { excluded, signal } = this.file;
    const { rpc, dataNodes } = this.client;
    const faults: Fault[] = [];
    const refusal = (): Fault => new Fault('io', say.noDataNodeTakes({ reasons: dataNodes.explainFaults(faults) }));
    while (faults.length < MAX_BAD_NODES) {
      const { located } = await rpc
        .nameNode('addBlock', { ...this.file.lease, previous, excluded }, signal)
        .catch((error: Error) =>
          Promise.reject(faults.length > 0 && error.message === say.dataNodesFull().text ? refusal() : error),
        );
      const block = new BlockWriter(this.client, this.file, located);
      try {
        await block.begin();
        return block;
      } catch (error) {
        if (!(error instanceof Fault)) throw error;
        excluded.push(culpritOf(error, located.nodes));
        faults.push(error);
      }
      await rpc.nameNode('abandonBlock', { ...this.file.lease, block: located.block }, signal);
    }
    throw refusal();
  }

  private async endBlock(block: BlockWriter): Promise<void> {
    await block.finish();
    this.previous = block.block;
    this.dropBlock();
  }

  private dropBlock(): void {
    this.block?.hangUp();
    this.block = undefined;
  }

  /**
   * Closes the file. The NameNode refuses until the DataNodes have reported the last block, so the call is repeated.
   */
  private async complete(): Promise<void> {
    const { previous } = this;
    const { signal } = this.file;
    const { rpc, cluster } = this.client;
    const deadline = Date.now() + cluster.limitMs;
    for (
      let waitMs = 5;
      !(await rpc.nameNode('complete', { ...this.file.lease, previous }, signal)).done;
      waitMs *= 2
    ) {
      if (Date.now() > deadline) throw new Fault('io', say.lastBlockUnheard());
      await pause(Math.min(waitMs, 1000), undefined, { signal });
    }
  }
}
