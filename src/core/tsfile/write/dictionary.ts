// DICTIONARY: the count of distinct texts, the texts as in PLAIN, then each row's index as RLE.
import { distinctRows } from '../../kernels/distinct';
import type { BytesVector } from '../../model/vector';
import type { ByteWriter } from './byte-writer';
import { writeText } from './plain';
import { encodeRle } from './rle';

export function encodeDictionary(out: ByteWriter, vector: BytesVector): void {
  const { codes, firstRows } = distinctRows([vector], vector.length);
  out.svar(firstRows.length);
  for (const row of firstRows) writeText(out, vector, row);
  encodeRle(out, { words: codes, wide: false });
}
