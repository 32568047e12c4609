import type { TargetRef } from '../../model/export';
import { loadLz4, loadLzma, loadSnappy, loadZstd } from '../../storage/codecs';

export type WritableCompressor = NonNullable<TargetRef['compressor']>;

/** The result may be the input itself. */
export type Compress = (bytes: Uint8Array) => Uint8Array;

const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

const LOADERS: Record<WritableCompressor, () => Promise<Compress>> = {
  UNCOMPRESSED: async () => (bytes) => bytes,
  async SNAPPY() {
    const { compressSync } = await loadSnappy();
    return (bytes) => compressSync(asBuffer(bytes), { copyOutputData: true });
  },
  async GZIP() {
    const { gzipSync } = await import('node:zlib');
    return (bytes) => gzipSync(bytes);
  },
  async LZ4() {
    const { compressSync } = await loadLz4();
    // TsFile holds the bare block, without the size that this library puts first.
    return (bytes) => compressSync(asBuffer(bytes)).subarray(4);
  },
  async ZSTD() {
    const { compress } = await loadZstd();
    return (bytes) => compress(bytes);
  },
  async LZMA2() {
    const { xz } = await loadLzma();
    return (bytes) => xz.compressSync(bytes);
  },
};

export const loadCompressor = (name: WritableCompressor): Promise<Compress> => LOADERS[name]();
