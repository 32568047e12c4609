// One spelling of each value, for the screen, the clipboard and text formats.
import { formatDate } from './dates';
import type { Clock } from './time';
import { formatTime } from './time-text';
import type { DataType, Field } from './types';
import { bytesViewAt, isNull } from './vector';
import type { Vector } from './vector';

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
const HEX = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));

/** Bytes that are not UTF-8 become U+FFFD. */
export const decodeText = (bytes: Uint8Array): string => decoder.decode(bytes);

export function formatBlob(bytes: Uint8Array): string {
  let text = '0x';
  for (const byte of bytes) text += HEX[byte];
  return text;
}

export const formatDouble = (value: number): string => (Object.is(value, -0) ? '-0.0' : String(value));

/** The shortest decimal that reads back as the same 32-bit float. */
export function formatFloat(value: number): string {
  if (value === 0 || !Number.isFinite(value)) return formatDouble(value);
  // Six digits always survive in a normal float, and shorter forms are those with their zeros dropped.
  for (let digits = Math.abs(value) < 2 ** -126 ? 1 : 6; digits < 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return String(short);
  }
  return String(Number(value.toPrecision(9)));
}

/** The digits of a DECIMAL, from its unscaled integer. */
export function decimalText(value: bigint, scale: number): string {
  if (scale <= 0) return String(value * 10n ** BigInt(-scale));
  const digits = String(value < 0n ? -value : value).padStart(scale + 1, '0');
  return `${value < 0n ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

/** A cell as exact text, or null. A TIMESTAMP is its raw integer. */
export function valueText(type: DataType, vector: Vector, row: number): string | null {
  if (isNull(vector, row)) return null;
  switch (vector.kind) {
    case 'bool':
      return vector.values[row] ? 'true' : 'false';
    case 'i32':
      return type === 'DATE' ? formatDate(vector.values[row]) : String(vector.values[row]);
    case 'i64':
      return String(vector.values[row]);
    case 'f32':
      return formatFloat(vector.values[row]);
    case 'f64':
      return formatDouble(vector.values[row]);
    case 'bytes':
      return (type === 'BLOB' ? formatBlob : decodeText)(bytesViewAt(vector, row));
  }
}

/** The clock by which a TIMESTAMP column reads as dates. */
export const clockOf = (field: Field, clock: Clock): Clock => ({
  unit: field.unit ?? clock.unit,
  zone: field.zoneless ? 'UTC' : clock.zone,
  ...(clock.isElapsed && field.unit === undefined && { isElapsed: true }),
});

/** A cell as people read it: like `valueText`, but a TIMESTAMP is a date. */
export function displayText(field: Field, vector: Vector, row: number, clock: Clock): string | null {
  if (field.type !== 'TIMESTAMP' || vector.kind !== 'i64' || isNull(vector, row))
    return valueText(field.type, vector, row);
  return formatTime(vector.values[row], clockOf(field, clock));
}

/** Keeps text that a spreadsheet would run as a formula as text, with a leading apostrophe. */
export const guardFormula = (text: string): string => (/^\s*[=+\-@]|^[\t\r]/.test(text) ? `'${text}` : text);

/** Whether a text is a decimal number, such as -1.5, .5 or 2e3. `Number` would also take hexadecimal and blanks. */
export const isPlainNumber = (text: string): boolean => /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i.test(text);
