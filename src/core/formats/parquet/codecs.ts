// The compression of Parquet's pages.
import type { CompressionCodec } from 'hyparquet';
import { TidescopeError } from '../../model/errors';
import { say } from '../../model/messages/columnar';
import { loadLz4, loadSnappy, loadZstd } from '../../storage/codecs';
import { Unsound } from '../columnar/unsound';

export type Decompress = (stored: Uint8Array, rawBytes: number) => Uint8Array;

async function loadLz4Block(): Promise<Decompress> {
  const { uncompressSync } = await loadLz4();
  return (stored, rawBytes) => {
    const size = Buffer.alloc(4);
    size.writeUInt32LE(rawBytes);
    return uncompressSync(Buffer.concat([size, stored]));
  };
}

/** Hadoop puts two big-endian sizes before each block. Undefined if the bytes are not laid out so. */
function hadoopBlocks(stored: Uint8Array, rawBytes: number): { block: Uint8Array; size: number }[] | undefined {
  const view = new DataView(stored.buffer, stored.byteOffset, stored.length);
  const blocks = [];
  let at = 0;
  let total = 0;
  while (at + 8 <= stored.length) {
    const size = view.getUint32(at);
    const end = at + 8 + view.getUint32(at + 4);
    blocks.push({ block: stored.subarray(at + 8, end), size });
    total += size;
    at = end;
  }
  return at === stored.length && total === rawBytes ? blocks : undefined;
}

const LOADERS: Partial<Record<CompressionCodec, () => Promise<Decompress>>> = {
  UNCOMPRESSED: async () => (stored) => stored,
  async SNAPPY() {
    const { uncompressSync } = await loadSnappy();
    return (stored) => uncompressSync(stored, { asBuffer: true, copyOutputData: true }) as Buffer;
  },
  async GZIP() {
    const { gunzipSync } = await import('node:zlib');
    return (stored, rawBytes) => gunzipSync(stored, { maxOutputLength: rawBytes, chunkSize: rawBytes + 64 });
  },
  async BROTLI() {
    const { brotliDecompressSync } = await import('node:zlib');
    return (stored, rawBytes) => brotliDecompressSync(stored, { maxOutputLength: rawBytes, chunkSize: rawBytes + 64 });
  },
  async ZSTD() {
    const { decompress } = await loadZstd();
    return (stored, rawBytes) => decompress(stored, { defaultHeapSize: rawBytes });
  },
  LZ4_RAW: loadLz4Block,
  async LZ4() {
    const expand = await loadLz4Block();
    return (stored, rawBytes) => {
      const blocks = hadoopBlocks(stored, rawBytes);
      return blocks ? Buffer.concat(blocks.map(({ block, size }) => expand(block, size))) : expand(stored, rawBytes);
    };
  },
};

const loaded = new Map<CompressionCodec, Promise<Decompress>>();

export async function loadCodec(codec: CompressionCodec): Promise<Decompress> {
  const load = LOADERS[codec];
  if (!load) throw new TidescopeError('unsupported', say.unreadCodec({ codec: codec ?? say.unknownCodec() }));
  if (!loaded.has(codec)) loaded.set(codec, load());
  const expand = await loaded.get(codec)!;
  return (stored, rawBytes) => {
    const raw = rawBytes === 0 ? new Uint8Array(0) : expand(stored, rawBytes);
    if (raw.length !== rawBytes) throw new Unsound(say.wrongPageSize({ bytes: raw.length, declared: rawBytes }));
    return new Uint8Array(raw.buffer, raw.byteOffset, raw.length);
  };
}
