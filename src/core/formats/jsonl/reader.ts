// JSON Lines, rewritten as a temporary CSV file so that one reader judges the types of both.
import { TidescopeError } from '../../model/errors';
import type { Task } from '../../model/task';
import { localStorage } from '../../storage/local';
import { scratchPath } from '../../storage/scratch';
import { recordBlocks } from '../csv/blocks';
import { openCsv, openText, openTexts } from '../csv/reader';
import type { OpenReader } from '../flat-reader';
import { nameOf } from '../../storage/locations';
import type { TextFile } from '../csv/reader';
import { utf8Pieces } from '../csv/encoding';
import { LF } from '../csv/syntax';
import { quoted } from '../text/text-styles';

const PIECE_BYTES = 1 << 20;
/** Numbers are kept as they are spelled, since JSON.parse would round 64-bit integers. Python also writes NaN. */
const TOKEN = /"(?:[^"\\]|\\.)*"|(-?(?:\d[\d.eE+-]*|Infinity)|NaN)/g;
/** How JSON Lines spells the values that JSON has no type for. */
const TYPED_TEXT = /^(?:NaN|-?Infinity|0x(?:[\da-f]{2})*|\d{4}-\d\d-\d\d(?:T[\d:.]+(?:Z|[+-][\d:]+)?)?)$/;

/** A string gets a first letter that tells it from a number. */
const tagged = (token: string, number: string | undefined): string => (number ? `"n${number}"` : `"s${token.slice(1)}`);

function cellOf(value: unknown): string {
  if (value === null || value === undefined) return '';
  if (typeof value !== 'string') return String(value);
  const text = value.slice(1);
  return value[0] === 'n' || TYPED_TEXT.test(text) ? text : quoted(text);
}

/** Each block's rows; an empty line is a row without cells, which keeps the line numbers. */
async function* objectsOf({ file, encoding, name }: TextFile, task: Task): AsyncGenerator<Record<string, unknown>[]> {
  let line = 0;
  const parse = (text: string): Record<string, unknown> => {
    line++;
    let row: unknown;
    try {
      row = JSON.parse(text.trim().replace(TOKEN, tagged) || '{}');
    } catch {
      row = undefined;
    }
    const isFlat =
      typeof row === 'object' &&
      row &&
      !Array.isArray(row) &&
      Object.values(row).every((value) => !value || typeof value !== 'object');
    if (!isFlat) throw new TidescopeError('corrupt', `Line ${line} of ${name} is not a JSON object of plain values.`);
    return row as Record<string, unknown>;
  };
  const syntax = { separator: 0, newline: LF, backslashes: true };
  for await (const block of recordBlocks(utf8Pieces(file, encoding, PIECE_BYTES, task), 0, syntax, name))
    yield Buffer.from(block).toString().split('\n').slice(0, -1).map(parse);
}

/** Returns the path of the CSV file, which the caller removes. */
export async function jsonLinesAsCsv(texts: readonly TextFile[], task: Task): Promise<string> {
  const found = new Set<string>();
  for (const text of texts)
    for await (const rows of objectsOf(text, task)) for (const row of rows) for (const key in row) found.add(key);
  if (found.size === 0) throw new TidescopeError('corrupt', `${texts[0].name} is empty.`);
  const keys = [...found];
  const path = scratchPath('.csv');
  const file = await localStorage.create(path);
  try {
    const header = keys.map((key) => (/[",\r\n]/.test(key) ? quoted(key.slice(1)) : key.slice(1)));
    await file.write(Buffer.from(`\uFEFF${header.join(',')}\n`));
    for (const text of texts)
      for await (const rows of objectsOf(text, task))
        await file.write(Buffer.from(rows.map((row) => `${keys.map((key) => cellOf(row[key])).join(',')}\n`).join('')));
    return path;
  } finally {
    await file.abandon();
  }
}

export const openReader: OpenReader = async (storage, locations, ref, task) => {
  const path = await jsonLinesAsCsv(await openTexts(storage, locations, ref, task), task);
  const name = `${nameOf(locations[0])} (counting its names as line 1)`;
  const text = await openText(await localStorage.open(path), undefined, task, name);
  return openCsv([text], { ...ref, flat: { ...ref.flat, separator: ',', dialect: 'rfc', headerRow: 1 } }, task);
};
