// How each text format frames a row and spells a name or a text.
import type { CSV_DIALECTS } from '../../model/export';
import type { Field } from '../../model/types';
import { guardFormula } from '../../model/value-text';

export type CsvDialect = (typeof CSV_DIALECTS)[number];

export interface TextStyle {
  header(fields: readonly Field[]): string;
  before(field: Field, column: number): string;
  lineEnd: string;
  null: string;
  /** Goes round dates, BLOBs and numbers that are not finite. */
  quote: string;
  text(text: string, field: Field): string;
  /** Goes round a text that `text` would otherwise leave alone, as it does those of `PLAIN_TEXT`. */
  plainQuote(field: Field): string;
}

/** Bare, these would be read back as something other than text. */
const LOOKS_TYPED = /^(?:$|[\s\d+\-.,'#\\\uFEFF\u2212]|(?:true|false|null|nan|inf|infinity|n\/?a|none)$)|\s$/i;
/** The texts that every style leaves as they are; see `LineStyle`. The longest keyword above is infinity. */
export const PLAIN_TEXT = { plainCharacter: /[\w.:/ -]/, keywordLetter: /[tfni]/i, longestKeyword: 8 };
const NEEDS_QUOTES = /[",;\t\r\n\\]/;

export const quoted = (text: string): string => `"${text.replaceAll('"', '""')}"`;
export const rfcText = (text: string): string =>
  NEEDS_QUOTES.test(text) || LOOKS_TYPED.test(text) ? quoted(text) : text;

/** Whether a text is a formula, after any apostrophes. Guarding those too lets a reader take exactly one off again. */
export function hidesFormula(text: string): boolean {
  const bare = text.replace(/^'+/, '');
  return guardFormula(bare) !== bare;
}

const excelText = (text: string): string => rfcText(hidesFormula(text) ? `'${text}` : text);

/** IoTDB's importer has the backquote for its quote character, which counts only at the start of a cell. */
const iotdbEscaped = (text: string): string =>
  text
    .replace(/[\\,]|^`/g, '\\$&')
    .replaceAll('\n', '\\n')
    .replaceAll('\r', '\\r');

/** Without a type in the header, IoTDB's importer makes every number a FLOAT. */
function iotdbName({ name, type, role }: Field): string {
  if (role === 'time') return 'Time';
  if (role === 'device') return 'Device';
  return iotdbEscaped(role ? name : `${name}(${type === 'DECIMAL' ? 'DOUBLE' : type})`);
}

function csvStyle(
  separator: string,
  lineEnd: string,
  text: TextStyle['text'],
  name: (field: Field) => string,
  mark = '',
): TextStyle {
  return {
    header: (fields) => mark + fields.map(name).join(separator) + lineEnd,
    before: (_, column) => (column ? separator : ''),
    lineEnd,
    null: '',
    quote: '',
    text,
    plainQuote: () => '',
  };
}

/** Only the dialects rfc and excel take another separator than the comma. */
export const listTextStyles = (separator: string): Record<CsvDialect | 'jsonl', TextStyle> => ({
  rfc: csvStyle(separator, '\n', rfcText, ({ name }) => rfcText(name)),
  // Excel takes a file for UTF-8 only when it has the mark.
  excel: csvStyle(separator, '\r\n', excelText, ({ name }) => excelText(name), '\uFEFF'),
  iotdb: {
    ...csvStyle(
      ',',
      '\r\n',
      (text, { role }) => (role === 'device' ? iotdbEscaped(text) : `"${iotdbEscaped(text)}"`.replace(/^"\\`/, '"`')),
      iotdbName,
    ),
    plainQuote: ({ role }) => (role === 'device' ? '' : '"'),
  },
  jsonl: {
    header: () => '',
    before: ({ name }, column) => `${column ? ',' : '{'}${JSON.stringify(name)}:`,
    lineEnd: '}\n',
    null: 'null',
    quote: '"',
    text: (text) => JSON.stringify(text),
    plainQuote: () => '"',
  },
});
