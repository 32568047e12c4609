// Rows as an Excel workbook, packed as they come. Texts stand in their cells, so nothing grows in memory.
import { once } from 'node:events';
import { Readable } from 'node:stream';
import yazl from 'yazl';
import { TidescopeError } from '../../model/errors';
import type { TargetRef } from '../../model/export';
import { say } from '../../model/messages/containers';
import { scanAll } from '../../model/table';
import type { Table } from '../../model/table';
import { createNotice } from '../../model/task';
import type { Task } from '../../model/task';
import { isNull } from '../../model/vector';
import { streamingWriter } from '../flat-writer';
import type { EncodedRows, EncodeRows, WriteRows } from '../flat-writer';
import { watchRepeatedHour } from '../text/time-spelling';
import { columnLetters, MAX_SHEET_COLUMNS, MAX_SHEET_ROWS, nameSheetPart } from './cells';
import { listFixedParts, SHEET_END, sheetPart, sheetStart } from './fixed-parts';
import { CellWriters, headerCell } from './write-cells';

const FIRST_SHEET = 'Data';
const PIECE_CHARS = 256 << 10;
/** Higher levels take three times as long to save a fifth. */
const COMPRESSION_LEVEL = 3;

interface SheetPiece extends EncodedRows {
  /** From 1. */
  sheet: number;
}

/** The XML of all the sheets. Each has the header. */
async function* sheetPieces(table: Table, target: Partial<TargetRef>, task: Task): AsyncGenerator<SheetPiece> {
  const { fields, clock } = table;
  const { timeFormat = 'datetime' } = target;
  const writers = new CellWriters(clock, timeFormat, task);
  const columns = fields.map((field, at) => ({ start: `<c r="${columnLetters(at)}`, write: writers.create(field) }));
  const header = fields.map((field, at) => `${columns[at].start}1"${headerCell(field)}`).join('');
  const top = `${sheetStart(fields)}<row r="1">${header}</row>`;
  const scanned = scanAll(table, task);
  let [xml, sheet, number, rows, rowsBefore] = [top, 1, 1, 0, 0];
  const take = (end = ''): SheetPiece => {
    const piece = { sheet, rows, bytes: Buffer.from(xml + end) };
    [xml, rows] = ['', 0];
    return piece;
  };
  for await (const { length, vectors } of timeFormat === 'datetime'
    ? watchRepeatedHour(scanned, table, task)
    : scanned) {
    for (let row = 0; row < length; row++) {
      if (number === MAX_SHEET_ROWS) {
        yield take(SHEET_END);
        [xml, sheet, number] = [top, sheet + 1, 1];
      }
      number++;
      rows++;
      const numbered = `${number}"`;
      xml += `<row r="${numbered}>`;
      for (const [at, { start, write }] of columns.entries())
        if (!isNull(vectors[at], row)) xml += start + numbered + write(vectors[at], row, rowsBefore);
      xml += '</row>';
      if (xml.length >= PIECE_CHARS) yield take();
    }
    rowsBefore += length;
  }
  yield take(SHEET_END);
}

/** Adds one sheet after another, each once the one before is whole. `count` hears of the rows as they are taken. */
async function fillArchive(
  zip: yazl.ZipFile,
  pieces: AsyncGenerator<SheetPiece>,
  count: (rows: number) => void,
): Promise<number> {
  let next = await pieces.next();
  async function* readSheet(sheet: number): AsyncGenerator<Uint8Array> {
    for (; !next.done && next.value.sheet === sheet; next = await pieces.next()) {
      count(next.value.rows);
      yield next.value.bytes;
    }
  }
  const names: string[] = [];
  while (!next.done) {
    const { sheet } = next.value;
    names.push(nameSheetPart(FIRST_SHEET, sheet));
    const xml = Readable.from(readSheet(sheet), { objectMode: false });
    zip.addReadStream(xml, sheetPart(sheet), { compressionLevel: COMPRESSION_LEVEL });
    await once(xml, 'end');
  }
  for (const [part, xml] of listFixedParts(names)) zip.addBuffer(Buffer.from(xml), part);
  return names.length;
}

const encodeRows: EncodeRows = async function* (table, target, task) {
  const count = table.fields.length;
  if (count > MAX_SHEET_COLUMNS)
    throw new TidescopeError('limit', say.sheetTooWide({ limit: MAX_SHEET_COLUMNS, count }));
  const zip = new yazl.ZipFile();
  const output = zip.outputStream as Readable;
  const pieces = sheetPieces(table, target, task);
  let unreported = 0;
  const finish = (sheetCount: number): void => {
    if (sheetCount > 1)
      task.notify(createNotice('info', 'general', say.severalSheets({ limit: MAX_SHEET_ROWS, count: sheetCount })));
    zip.end();
  };
  const countRows = (rows: number): void => {
    unreported += rows;
  };
  zip.on('error', (error: Error) => output.destroy(error));
  fillArchive(zip, pieces, countRows).then(finish, (error: Error) => output.destroy(error));
  try {
    for await (const bytes of output as AsyncIterable<Buffer>) {
      const rows = unreported;
      unreported = 0;
      yield { rows, bytes };
    }
  } finally {
    await pieces.return(undefined);
  }
};

export const writeRows: WriteRows = streamingWriter(encodeRows);
