// How far a compressed page would expand, read from its framing: the libraries take no limit on their output.
import { say } from '../../model/messages/tsfile-damage';
import { Cursor } from '../cursor';
import { checkLimit, Damage } from '../damage';

const ZSTD_MAGIC = 0x28b52ffd;

/** Undefined when the frame does not say (RFC 8878, section 3.1.1.1). */
export function zstdContentSize(frame: Uint8Array): number | undefined {
  const input = new Cursor(frame);
  if (input.i32() !== ZSTD_MAGIC) throw new Damage(say.notZstd());
  const descriptor = input.u8();
  const singleSegment = (descriptor >>> 5) & 1;
  input.skip(1 - singleSegment + [0, 1, 2, 4][descriptor & 3]); // window and dictionary
  const field = input.borrow([singleSegment, 2, 4, 8][descriptor >>> 6]);
  if (field.length === 0) return undefined;
  return field.reduceRight((size, byte) => size * 256 + byte, 0) + (field.length === 2 ? 256 : 0);
}

const XZ_EDGE_BYTES = 12;
const LZMA2_FILTER = 0x21;
/** The decoder allocates the whole dictionary. The highest preset of xz uses 64 MiB. */
const MAX_DICTIONARY_BYTES = 2 ** 27;

/**
 * The expanded size of one .xz stream, which is a header, blocks, an index (starting with a zero byte) and a footer.
 */
export function xzContentSize(stream: Uint8Array): number {
  const input = new Cursor(stream);
  const checkKind = input.borrow(XZ_EDGE_BYTES)[7] & 15;
  const checkBytes = checkKind && 4 << Math.floor((checkKind - 1) / 3);
  let size = 0;
  for (let words = input.u8(); words > 0; words = input.u8()) {
    checkBlockHeader(input.take(4 * words + 3));
    size += lzma2ContentSize(input);
    input.skip((-input.at & 3) + checkBytes);
  }
  input.list(2 * input.uvar(), () => input.uvar());
  input.skip((-input.at & 3) + 4 + XZ_EDGE_BYTES);
  if (input.remaining > 0) throw new Damage(say.bytesAfterLzma());
  return size;
}

function checkBlockHeader(header: Cursor): void {
  const flags = header.u8();
  if (flags & 0x40) header.uvar(); // stored size
  if (flags & 0x80) header.uvar(); // raw size
  if (flags & 3 || header.u8() !== LZMA2_FILTER || header.u8() !== 1) throw new Damage(say.notPlainLzma());
  const code = header.u8();
  checkLimit((2 + (code & 1)) * 2 ** ((code >>> 1) + 11), MAX_DICTIONARY_BYTES, say.dictionaryBytes);
}

/** Each piece starts with a control byte: 0 ends, below 0x80 is stored as it is, and from 0xC0 adds a byte of settings. */
function lzma2ContentSize(input: Cursor): number {
  const length = (): number => (input.i16() & 0xffff) + 1;
  let size = 0;
  for (let control = input.u8(); control > 0; control = input.u8()) {
    const raw = length() + (control < 0x80 ? 0 : (control & 0x1f) << 16);
    input.skip(control < 0x80 ? raw : length() + (control >= 0xc0 ? 1 : 0));
    size += raw;
  }
  return size;
}
