// Reads ranges of a file, trying each replica of a block until one is sound.
import { isCancellation } from '../../model/errors';
import { general } from '../../model/messages/general';
import { say } from '../../model/messages/hdfs';
import { pathOf } from '../locations';
import type { ReadableFile } from '../storage';
import type { DataNodes } from './datanodes';
import { attempt, Fault, LinkFault, refuseEncryptedOrErasureCoded, RemoteFault } from './faults';
import type { LocatedBlock, Locations } from './messages';
import type { Rpc } from './rpc';
import { readBlock } from './transfer';

/** A block and its place in the file. */
interface Extent {
  start: number;
  end: number;
  located: LocatedBlock;
}

async function locate(
  rpc: Rpc,
  location: string,
  offset: number,
  length: number,
  signal?: AbortSignal,
): Promise<Locations> {
  const { locations } = await rpc.nameNode('getBlockLocations', { path: pathOf(location), offset, length }, signal);
  if (!locations) throw new Fault('not-found', general.noSuchFile());
  refuseEncryptedOrErasureCoded(locations.encryption.length > 0, locations.erasureCoding.length > 0);
  return locations;
}

/** Of a block that is still being written, only its DataNodes know how much may be read. */
async function visibleSize(
  rpc: Rpc,
  dataNodes: DataNodes,
  { block, nodes, token }: LocatedBlock,
  signal?: AbortSignal,
): Promise<number> {
  const faults: Error[] = [];
  for (const node of dataNodes.inOrder(nodes)) {
    try {
      const endpoint = dataNodes.endpoint(node, 'rpcPort');
      const { size } = await rpc.dataNode(endpoint, 'getReplicaVisibleLength', { block }, token, signal);
      return Number(size);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      dataNodes.noteFailure(node, error);
      faults.push(error);
    }
  }
  const notBegun = faults.every(
    (fault) => fault instanceof RemoteFault && fault.exception === 'ReplicaNotFoundException',
  );
  if (notBegun && (nodes.length > 0 || Number(block.size) === 0)) return 0;
  throw new Fault('io', say.stillWritten({ reasons: dataNodes.explainFaults(faults) }));
}

const extentOf = (located: LocatedBlock, size = Number(located.block.size)): Extent => ({
  start: Number(located.offset),
  end: Number(located.offset) + size,
  located,
});

export class FileReader implements ReadableFile {
  readonly size: number;

  private constructor(
    private readonly rpc: Rpc,
    private readonly dataNodes: DataNodes,
    readonly location: string,
    private readonly extents: Extent[],
  ) {
    this.size = extents.at(-1)?.end ?? 0;
  }

  static async open(rpc: Rpc, dataNodes: DataNodes, location: string, signal?: AbortSignal): Promise<FileReader> {
    const { blocks, last, lastIsComplete } = await locate(rpc, location, 0, Number.MAX_SAFE_INTEGER, signal);
    const growing = lastIsComplete ? null : last;
    const extents = blocks
      .map((located) => extentOf(located))
      .filter(({ start }) => !growing || start < Number(growing.offset));
    if (growing) extents.push(extentOf(growing, await visibleSize(rpc, dataNodes, growing, signal)));
    if (extents.some(({ start }, index) => start !== (extents[index - 1]?.end ?? 0)))
      throw new Fault('server', say.someBlocks());
    return new FileReader(rpc, dataNodes, location, extents);
  }

  read(offset: number, length: number, signal?: AbortSignal): Promise<Uint8Array> {
    return attempt('read', this.location, async () => {
      const end = offset + length;
      if (offset < 0 || end > this.size) throw new Fault('io', say.endsAt({ size: this.size }));
      const bytes = new Uint8Array(Buffer.allocUnsafeSlow(length).buffer);
      const reads = this.extents
        .filter((extent) => Math.max(offset, extent.start) < Math.min(end, extent.end))
        .map((extent) => {
          const start = Math.max(offset, extent.start);
          return this.readExtent(
            extent,
            start - extent.start,
            bytes.subarray(start - offset, extent.end - offset),
            signal,
          );
        });
      await Promise.all(reads);
      return bytes;
    });
  }

  async close(): Promise<void> {}

  private async readExtent(extent: Extent, offset: number, into: Uint8Array, signal?: AbortSignal): Promise<void> {
    const allBad = (faults: Error[]): Fault =>
      new Fault('io', say.badReplicas({ offset: extent.start, reasons: this.dataNodes.explainFaults(faults) }));
    const first = await this.tryReplicas(extent.located, offset, into, signal);
    if (!first) return;
    if (first.length > 0 && first.every((fault) => fault instanceof LinkFault && fault.timedOut)) throw allBad(first);
    // The block may have moved, or its token expired, since the file was opened.
    const { blocks, last } = await locate(this.rpc, this.location, extent.start, 1, signal);
    // eslint-disable-next-line @typescript-eslint/no-base-to-string -- A Long has a toString that its type leaves out.
    const current = [...blocks, last].find((other) => String(other?.block.id) === String(extent.located.block.id));
    if (!current) throw new Fault('io', say.replaced());
    extent.located = current;
    const faults = await this.tryReplicas(current, offset, into, signal);
    if (!faults) return;
    const { defaults } = await this.rpc.nameNode('getServerDefaults', {}, signal);
    if (defaults.encryptsTransfer) throw new Fault('unsupported', say.encryptedTransfer());
    throw allBad(faults);
  }

  /** Tries the replicas in turn. Returns undefined once one has given the bytes, and otherwise the fault of each. */
  private async tryReplicas(
    located: LocatedBlock,
    offset: number,
    into: Uint8Array,
    signal?: AbortSignal,
  ): Promise<Error[] | undefined> {
    const { dataNodes, rpc } = this;
    const faults: Error[] = [];
    for (const node of dataNodes.inOrder(located.nodes)) {
      try {
        await dataNodes.pool.use(dataNodes.endpoint(node), signal, async (channel) => {
          await dataNodes.logIn(channel, node, located.token);
          await readBlock(channel, located, rpc.client, offset, into);
        });
        return undefined;
      } catch (error) {
        if (isCancellation(error)) throw error;
        dataNodes.noteFailure(node, error);
        located.nodes = [...located.nodes.filter((other) => other !== node), node];
        faults.push(error as Error);
      }
    }
    return faults;
  }
}
