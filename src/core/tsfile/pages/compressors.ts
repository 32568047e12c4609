// Decompresses pages. Each library is loaded when a file first needs it, and is never given a page that could expand
// beyond its declared size.
import { say } from '../../model/messages/tsfile-damage';
import { loadLzma, loadSnappy, loadZstd } from '../../storage/codecs';
import { messageOf } from '../../model/errors';
import { COMPRESSOR_OF_CODE } from '../codes';
import type { Compressor } from '../codes';
import { Cursor } from '../cursor';
import { checkLimit, Damage, unsupportedDamage } from '../damage';
import { borrowLz4 } from '../../kernels/decode';
import { MAX_PAGE_BYTES } from '../limits';
import { borrowPageRoom } from '../memory';
import { xzContentSize, zstdContentSize } from './content-size';

type Expand = (stored: Uint8Array, rawBytes: number) => Uint8Array;

/** Gives a page's raw bytes, which are borrowed until the next page is decompressed. */
export type Decompressor = (stored: Uint8Array, rawBytes: number) => Cursor;

function expectSize(size: number, rawBytes: number): void {
  if (size !== rawBytes) throw new Damage(say.wrongRawSize({ size, rawBytes }));
}

/** LZ4 and LZO need at least one stored byte for every 255 raw bytes, and Snappy needs more. */
function checkRatio(stored: Uint8Array, rawBytes: number): void {
  if (rawBytes > stored.length * 255) throw new Damage(say.cannotExpand({ length: stored.length, rawBytes }));
}

const LOADERS: Partial<Record<Compressor, () => Promise<Expand>>> = {
  UNCOMPRESSED: async () => (stored) => stored,
  LZ4: async () => (stored, rawBytes) => {
    checkRatio(stored, rawBytes);
    const raw = borrowLz4(stored, rawBytes);
    if (!raw) throw new Damage(say.notLz4({ rawBytes }));
    return raw;
  },
  async LZO() {
    const { expandLzo } = await import('./lzo');
    return (stored, rawBytes) => {
      checkRatio(stored, rawBytes);
      return expandLzo(stored, rawBytes);
    };
  },
  async SNAPPY() {
    const { uncompressSync } = await loadSnappy();
    return (stored, rawBytes) => {
      checkRatio(stored, rawBytes);
      expectSize(new Cursor(stored).uvar(), rawBytes);
      return uncompressSync(stored, { asBuffer: true, copyOutputData: true }) as Buffer;
    };
  },
  async GZIP() {
    const { gunzipSync } = await import('node:zlib');
    return (stored, rawBytes) =>
      gunzipSync(stored, { maxOutputLength: rawBytes, chunkSize: Math.min(rawBytes, 2 ** 20) + 64 });
  },
  async ZSTD() {
    const { decompress } = await loadZstd();
    return (stored, rawBytes) => {
      expectSize(zstdContentSize(stored) ?? rawBytes, rawBytes);
      return decompress(stored, { defaultHeapSize: rawBytes });
    };
  },
  async LZMA2() {
    const { xz } = await loadLzma();
    return (stored, rawBytes) => {
      expectSize(xzContentSize(stored), rawBytes);
      return xz.decompressSync(stored);
    };
  },
};

function guardExpansion(name: Compressor, expand: Expand): Decompressor {
  return (stored, rawBytes) => {
    checkLimit(rawBytes, MAX_PAGE_BYTES, say.bytes);
    let raw: Uint8Array;
    try {
      raw = expand(stored, rawBytes);
    } catch (error) {
      throw error instanceof Damage ? error : new Damage(say.notCompressed({ name, reason: messageOf(error) }));
    }
    expectSize(raw.length, rawBytes);
    const room = borrowPageRoom(rawBytes);
    room.bytes.set(raw);
    return room;
  };
}

const loaded = new Map<number, Decompressor>();

/** Undefined until `loadDecompressor` has loaded it. */
export const loadedDecompressor = (code: number): Decompressor | undefined => loaded.get(code);

export async function loadDecompressor(code: number): Promise<Decompressor> {
  const name = COMPRESSOR_OF_CODE[code];
  const load = name && LOADERS[name];
  if (!load) throw unsupportedDamage(name ? say.compressor({ name }) : say.unknownCompressor({ code }));
  if (!loaded.has(code)) loaded.set(code, guardExpansion(name, await load()));
  return loaded.get(code)!;
}
