// DuckDB can say that timestamps are instants only if they are in microseconds. For the other units, this sets the flag
// afterwards. It is one byte of the footer, so nothing else moves.
import { open } from 'node:fs/promises';
import { parquetMetadata } from 'hyparquet/src/metadata.js';
import { KEEP_STORED, TRAILER_BYTES } from './footer';

/** In Thrift's compact protocol: a logical type's field 8 (TIMESTAMP), and its field 1 (isAdjustedToUTC) as false. */
const LOCAL_TIMESTAMP = Buffer.of(0x8c, 0x12, 0x1c);
const TRUE_FIELD = 0x11;

/** The position after a column's name, which is the next one that is stored from `from` on, with its length. */
function skipName(footer: Buffer, name: string, from: number): number {
  const bytes = Buffer.from(name);
  const length: number[] = [];
  let rest = bytes.length;
  for (; rest > 0x7f; rest >>= 7) length.push((rest & 0x7f) | 0x80);
  const stored = Buffer.concat([Buffer.of(0x18, ...length, rest), bytes]);
  return footer.indexOf(stored, from) + stored.length;
}

/** `isInstant` has an entry for each column of the file, none of which is nested. */
export async function markInstants(localPath: string, isInstant: readonly boolean[]): Promise<void> {
  const file = await open(localPath, 'r+');
  try {
    const { size } = await file.stat();
    const trailer = await file.read(Buffer.alloc(TRAILER_BYTES), 0, TRAILER_BYTES, size - TRAILER_BYTES);
    const footer = Buffer.alloc(trailer.buffer.readUInt32LE() + TRAILER_BYTES);
    await file.read(footer, 0, footer.length, size - footer.length);
    const readColumns = () => parquetMetadata(footer.buffer, { parsers: KEEP_STORED }).schema.slice(1);
    let at = 0;
    for (const [column, { name }] of readColumns().entries()) {
      at = skipName(footer, name, at);
      if (isInstant[column]) footer[footer.indexOf(LOCAL_TIMESTAMP, at) + 1] = TRUE_FIELD;
    }
    const marked = readColumns().map(({ logical_type: type }) => type?.type === 'TIMESTAMP' && type.isAdjustedToUTC);
    if (marked.join() !== isInstant.join()) throw new Error("DuckDB's footer does not have the expected timestamps.");
    await file.write(footer, 0, footer.length, size - footer.length);
  } finally {
    await file.close();
  }
}
