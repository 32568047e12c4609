// What the reader and the writer both know of sheets: their size, the names of cells, and how text is escaped.

export const MAX_SHEET_ROWS = 1_048_576;
export const MAX_SHEET_COLUMNS = 16_384;
/** A spreadsheet shows and keeps this many digits of a number. */
export const KEPT_DIGITS = 15;
export const DAY_MS = 86_400_000;
/** The serial number of 1970-01-01 in the 1900 date system. */
export const SERIAL_OF_1970 = 25_569;
/** 1900-03-01. Excel counts a 29 February before it, and other programs do not. */
export const FIRST_SURE_SERIAL = 61;
/** 10000-01-01. */
export const END_SERIAL = 2_958_466;

/** The name of the sheet on which a table goes on. `part` counts from 1. */
export const nameSheetPart = (first: string, part: number): string => (part === 1 ? first : `${first} part ${part}`);

/** A, B, ... Z, AA. `column` counts from 0. */
export const columnLetters = (column: number): string =>
  (column < 26 ? '' : columnLetters(Math.floor(column / 26) - 1)) + String.fromCharCode(0x41 + (column % 26));

/** The column of a reference such as AB12, from 0. */
export function columnOfReference(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 0x41; at++) column = column * 26 + (reference.charCodeAt(at) & 0x1f);
  return column - 1;
}

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '\r': '&#13;' };
const CHARACTERS: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
/** XML has no spelling for most control characters, so a workbook writes _x0001_, and escapes what looks like that. */
const NEEDS_ESCAPE = /[&<>\r]|[^\t\n -\uFFFD]|_(?=x[\dA-Fa-f]{4})/g;

export const escapeText = (text: string): string =>
  text.replace(
    NEEDS_ESCAPE,
    (char) => ENTITIES[char] ?? `_x${char.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`,
  );

function decodeEntity(whole: string, name: string): string {
  if (name[0] !== '#') return CHARACTERS[name];
  const code = Number(name[1] === 'x' ? `0${name.slice(1)}` : name.slice(1));
  return code <= 0x10ffff ? String.fromCodePoint(code) : whole;
}

/** The text that XML means. */
export function decodeXml(xml: string): string {
  const text = xml.includes('\r') ? xml.replace(/\r\n?/g, '\n') : xml;
  return text.includes('&') ? text.replace(/&(amp|lt|gt|quot|apos|#\d+|#x[\dA-Fa-f]+);/g, decodeEntity) : text;
}

export const unescapeText = (text: string): string =>
  text.replace(/_x([\dA-Fa-f]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
