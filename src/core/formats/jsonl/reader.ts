// JSON Lines, turned into CSV as it is read, so that one reader judges the types of both.
import { TidescopeError } from '../../model/errors';
import { say } from '../../model/messages/csv';
import type { Task } from '../../model/task';
import { recordBlocks } from '../csv/blocks';
import { openCsv } from '../csv/reader';
import { LF } from '../csv/syntax';
import type { OpenReader } from '../flat-reader';
import { HEAD_BYTES, readHead, withTextFiles } from '../text/text-file';
import type { TextFile } from '../text/text-file';
import { quoted } from '../text/text-styles';

const PIECE_BYTES = 1 << 20;
/** Numbers are kept as they are spelled, since JSON.parse would round 64-bit integers. Python also writes NaN. */
const TOKEN = /"(?:[^"\\]|\\.)*"|(-?(?:\d[\d.eE+-]*|Infinity)|NaN)/g;
/** How JSON Lines spells the values that JSON has no type for. */
const TYPED_TEXT = /^(?:NaN|-?Infinity|0x(?:[\da-f]{2})*|\d{4}-\d\d-\d\d(?:T[\d:.]+(?:Z|[+-][\d:]+)?)?)$/;

/** A string gets a first letter that tells it from a number. */
const tagToken = (token: string, number: string | undefined): string =>
  number ? `"n${number}"` : `"s${token.slice(1)}`;

function cellOf(value: unknown): string {
  if (value === null || value === undefined) return '';
  if (typeof value !== 'string') return String(value);
  const text = value.slice(1);
  return value[0] === 'n' || TYPED_TEXT.test(text) ? text : quoted(text);
}

type Row = Record<string, unknown>;

/** Each block's rows, with undefined for an empty line. */
async function* objectsOf(
  { pieces, name }: TextFile,
  pieceBytes: number,
  task: Task,
): AsyncGenerator<(Row | undefined)[]> {
  let line = 0;
  const parse = (text: string): Row | undefined => {
    line++;
    if (text.trim() === '') return undefined;
    let row: unknown;
    try {
      row = JSON.parse(text.trim().replace(TOKEN, tagToken));
    } catch {
      row = undefined;
    }
    const isFlat =
      typeof row === 'object' &&
      row &&
      !Array.isArray(row) &&
      Object.values(row).every((value) => !value || typeof value !== 'object');
    if (!isFlat) throw new TidescopeError('corrupt', say.notFlatObject({ line, name }));
    return row as Row;
  };
  const syntax = { separator: 0, newline: LF, backslashes: true };
  for await (const block of recordBlocks(pieces(pieceBytes, task), 0, syntax, name))
    yield Buffer.from(block).toString().split('\n').slice(0, -1).map(parse);
}

async function findKeys(texts: readonly TextFile[], task: Task): Promise<string[]> {
  const found = new Set<string>();
  for (const text of texts)
    for await (const rows of objectsOf(text, PIECE_BYTES, task))
      for (const row of rows) for (const key in row) found.add(key);
  if (found.size === 0) throw new TidescopeError('corrupt', say.empty({ name: texts[0].name }));
  return [...found];
}

/** An empty line stays one, which keeps the line numbers. A row of nulls spells one out, so that it is not taken for one. */
function lineOf(row: Row | undefined, keys: readonly string[]): string {
  if (!row) return '\n';
  const cells = keys.map((key) => cellOf(row[key]));
  return `${cells.some(Boolean) ? '' : 'null'}${cells.join(',')}\n`;
}

async function asCsv(text: TextFile, keys: readonly string[], task: Task): Promise<TextFile> {
  const header = keys.map((key) => (/[",\r\n]/.test(key) ? quoted(key.slice(1)) : key.slice(1))).join(',');
  async function* pieces(pieceBytes: number, own: Task): AsyncGenerator<Uint8Array> {
    let start = `${header}\n`;
    for await (const rows of objectsOf(text, pieceBytes, own)) {
      yield Buffer.from(start + rows.map((row) => lineOf(row, keys)).join(''));
      start = '';
    }
    if (start) yield Buffer.from(start);
  }
  const head = await readHead(pieces(HEAD_BYTES, task), text.name);
  return { ...text, head, addedLines: header.split('\n').length, pieces, canSeek: () => false };
}

export const openReader: OpenReader = (storage, locations, ref, task) =>
  withTextFiles(storage, locations, ref.flat?.encoding, task, async (texts) => {
    const keys = await findKeys(texts, task);
    const tables: TextFile[] = [];
    for (const text of texts) tables.push(await asCsv(text, keys, task));
    return openCsv(tables, { ...ref, flat: { ...ref.flat, separator: ',', dialect: 'rfc', headerRow: 1 } }, task);
  });
