// Array vectors and IOTANY columns, which have no type of ours and so become text.
import { say } from '../../../model/messages/dolphindb';
import { formatTime } from '../../../model/time-text';
import { valueText } from '../../../model/value-text';
import { isNull, vectorOf } from '../../../model/vector';
import type { Vector } from '../../../model/vector';
import { TYPE, TYPES } from './types';
import { fixedWidthVector } from './vectors';
import type { Wire } from './wire';

/** A value with all its digits. A time is spelled as a date, because text has no unit by which to read a number. */
function spellValue(code: number, vector: Vector, row: number): string | null {
  const { type, unit } = TYPES[code]!;
  if (!unit || vector.kind !== 'i64' || isNull(vector, row)) return valueText(type, vector, row);
  return formatTime(vector.values[row], { unit, zone: 'UTC' });
}

function spellAsJson(code: number, vector: Vector, row: number): string {
  const text = spellValue(code, vector, row);
  if (text === null) return 'null';
  const isQuoted = ['STRING', 'DATE', 'TIMESTAMP'].includes(TYPES[code]!.type) || /^-?[NI]/.test(text);
  return isQuoted ? JSON.stringify(text) : text;
}

/**
 * Reads `length` arrays of the type `code`, each as JSON. They come in blocks: the number of rows in two bytes, the
 * width of a size in one, a spare byte, the size of each row's array, and then the elements of them all.
 */
export async function readArrays(wire: Wire, code: number, length: number, scale: number): Promise<Vector> {
  const texts: string[] = [];
  while (texts.length < length) {
    const head = await wire.take(4);
    const [rows, sizeBytes] = [head.readUInt16LE(), head[2]];
    if (rows === 0 || rows > length - texts.length || ![1, 2, 4].includes(sizeBytes))
      throw wire.fault(say.misfitArrays());
    const packed = await wire.take(rows * sizeBytes);
    const sizes = Array.from({ length: rows }, (_, row) => packed.readUIntLE(row * sizeBytes, sizeBytes));
    const count = sizes.reduce((sum, size) => sum + size, 0);
    const bytes = await wire.take(count * TYPES[code]!.widthBytes!);
    const elements = fixedWidthVector(code, new Uint8Array(bytes).buffer, count, scale);
    let start = 0;
    for (const size of sizes) {
      texts.push(`[${Array.from({ length: size }, (_, at) => spellAsJson(code, elements, start + at)).join(',')}]`);
      start += size;
    }
  }
  return vectorOf('bytes', texts);
}

/**
 * Joins the vectors of an IOTANY column. The first is an index: the number of rows, the number of other vectors, each
 * row's position in the vector of its type, and then each row's type. A null has the type VOID.
 */
export function joinMixedValues(wire: Wire, parts: { code: number; vector: Vector }[]): Vector {
  const [index, ...typed] = parts;
  const numbers = index?.vector.kind === 'i32' ? index.vector.values : new Int32Array();
  const length = numbers[0];
  if (!(length >= 0 && numbers.length >= 2 + 2 * length)) throw wire.fault(say.misfitMixed());
  const byCode = new Map(typed.map(({ code, vector }) => [code, vector]));
  const texts = Array.from({ length }, (_, row) => {
    const [position, code] = [numbers[2 + row], numbers[2 + length + row]];
    if (code === TYPE.VOID) return null;
    const vector = byCode.get(code);
    if (!vector || position < 0 || position >= vector.length) throw wire.fault(say.misfitMixed());
    return spellValue(code, vector, position);
  });
  return vectorOf('bytes', texts);
}
