// DICTIONARY: an svar count of entries, the entries as in PLAIN, then each value's entry number in RLE.
import { say } from '../../model/messages/tsfile-damage';
import { bytesVector } from '../../model/vector';
import type { BytesVector } from '../../model/vector';
import type { Cursor } from '../cursor';
import { Damage } from '../damage';
import { allocateWords } from '../memory';
import { decodePlainBytes } from './plain';
import { decodeRle } from './rle';

export function decodeDictionary(input: Cursor, count: number): BytesVector {
  const entries = decodePlainBytes(input, input.svar(), true);
  const starts = allocateWords(count);
  const ends = allocateWords(count);
  if (decodeRle(input, starts, false) < count) throw new Damage(say.tooFewValues({ count }));
  for (let i = 0; i < count; i++) {
    const entry = starts[i] >>> 0;
    if (entry >= entries.length) throw new Damage(say.beyondDictionary({ entry, length: entries.length }));
    starts[i] = entries.starts[entry];
    ends[i] = entries.ends[entry];
  }
  return bytesVector(entries.bytes, starts, ends);
}
