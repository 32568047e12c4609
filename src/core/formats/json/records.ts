// The records of a JSON file as CSV: objects that follow one another, as in JSON Lines, or that stand in an array.
import { isUtf8 } from 'node:buffer';
import { TidescopeError } from '../../model/errors';
import { say } from '../../model/messages/containers';
import { say as sayOfText } from '../../model/messages/csv';
import { createNotice } from '../../model/task';
import type { Task } from '../../model/task';
import { StartOver } from '../../model/series-sink';
import type { Continuation, LineMap } from '../text/converted';
import { checkUnpackedSize, MAX_RECORD_BYTES } from '../text/limits';
import { lengthOf, piecesFrom } from '../text/text-file';
import type { TextStream } from '../text/text-file';
import { CsvRows } from './csv-rows';
import type { Keys } from './csv-rows';
import { CLOSE_ARRAY, COMMA, JsonFault, JsonScanner, OPEN_ARRAY, OPEN_OBJECT } from './scanner';

const PIECE_BYTES = 1 << 20;
const END_MARK = Uint8Array.of(0);
/** Between records: a byte-order mark where files were joined, the separator of JSON sequences, and DOS's Control-Z. */
const FILLER = [0xef, 0xbb, 0xbf, 0x1e, 0x1a];
const SHOWN_BYTES = 20;

class RecordReader {
  private readonly scanner = new JsonScanner();
  readonly rows: CsvRows;
  private place: 'outside' | 'before-member' | 'after-member' = 'outside';
  private recordCount = 0;
  private hasToldOfRepeat = false;
  /** Text that has come but has not been scanned, or that ended inside a record. */
  private waiting: Uint8Array[] = [];
  private waitingBytes = 0;
  private unfinishedBytes = 0;

  constructor(
    private readonly name: string,
    keys: Keys,
    private readonly lines: Pick<LineMap, 'add'>,
    private readonly task: Task,
  ) {
    this.rows = new CsvRows(this.scanner, keys, name);
  }

  /** A long record is scanned again only once its text has doubled. */
  add(piece: Uint8Array): void {
    this.waiting.push(piece);
    this.waitingBytes += piece.length;
    if (this.waitingBytes >= Math.min(2 * this.unfinishedBytes, MAX_RECORD_BYTES)) this.load();
  }

  /** Hands the waiting text to the scanner. Call it once more after the last piece. */
  load(): void {
    this.scanner.bytes = Buffer.concat([...this.waiting, END_MARK]);
    this.scanner.at = 0;
    this.waiting = [];
    this.waitingBytes = 0;
  }

  /** Scans what has been loaded until there are enough rows for a piece. Returns whether there is more to scan. */
  scan(): boolean {
    const { scanner } = this;
    const end = scanner.bytes.length - 1;
    if (end === 0) return false;
    const [from, firstLine] = [scanner.at, scanner.line];
    let isUnfinished = false;
    while (!isUnfinished && this.rows.length < 4 * PIECE_BYTES) {
      scanner.skipSpace();
      isUnfinished = scanner.at === end || !this.step();
    }
    this.requireUtf8(from, firstLine);
    if (!isUnfinished) return true;
    this.waiting = [scanner.bytes.subarray(scanner.at, end)];
    this.waitingBytes = end - scanner.at;
    this.unfinishedBytes = this.waitingBytes;
    scanner.bytes = Buffer.alloc(1);
    if (this.unfinishedBytes <= MAX_RECORD_BYTES) return false;
    const limit = MAX_RECORD_BYTES >> 20;
    throw new TidescopeError('limit', say.recordTooLong({ line: scanner.line, name: this.name, limit }));
  }

  private requireUtf8(from: number, firstLine: number): void {
    const bytes = this.scanner.bytes.subarray(from, this.scanner.at);
    if (isUtf8(bytes)) return;
    const lines = bytes.toString('latin1').split('\n');
    const line = firstLine + lines.findIndex((text) => !isUtf8(Buffer.from(text, 'latin1')));
    const place = sayOfText.line({ line, name: this.name });
    throw new TidescopeError('corrupt', sayOfText.faultAt({ place, fault: sayOfText.notUtf8() }));
  }

  /** Takes one record or one mark. Returns false, and stays where it was, if the text ends first. */
  private step(): boolean {
    const { scanner } = this;
    const { at, line } = scanner;
    try {
      if (scanner.bytes[at] === OPEN_OBJECT && this.place !== 'after-member') this.takeRecord();
      else this.takeMark();
      return true;
    } catch (fault) {
      if (!(fault instanceof JsonFault)) throw fault;
      const [faultAt, faultLine] = [scanner.at, scanner.line];
      scanner.skipSpace();
      if (scanner.at < scanner.bytes.length - 1) throw this.explain(fault, line, faultAt, faultLine);
      scanner.at = at;
      scanner.line = line;
      return false;
    }
  }

  private explain({ expected }: JsonFault, start: number, at: number, line: number): TidescopeError {
    const { bytes } = this.scanner;
    const found = JSON.stringify(bytes.toString('utf8', at, Math.min(at + SHOWN_BYTES, bytes.length - 1)));
    const values = { name: this.name, line, expected, found };
    return new TidescopeError('corrupt', line === start ? say.badJson(values) : say.badJsonBelow({ ...values, start }));
  }

  private takeRecord(): void {
    const { line } = this.scanner;
    this.lines.add(line, this.rows.addObject());
    this.recordCount++;
    if (this.place === 'before-member') this.place = 'after-member';
    if (this.rows.repeatedKey === undefined || this.hasToldOfRepeat) return;
    this.hasToldOfRepeat = true;
    const key = JSON.stringify(this.rows.repeatedKey);
    this.task.notify(createNotice('warning', 'general', say.repeatedKey({ line, name: this.name, key })));
  }

  private takeMark(): void {
    const { scanner, place } = this;
    const byte = scanner.bytes[scanner.at];
    if (place === 'outside' && byte === OPEN_ARRAY) this.place = 'before-member';
    else if (place === 'after-member' && byte === COMMA) this.place = 'before-member';
    else if (place !== 'outside' && byte === CLOSE_ARRAY) this.place = 'outside';
    else if (place !== 'outside' || !FILLER.includes(byte))
      throw new JsonFault(place === 'after-member' ? say.aCommaOrEnd() : say.anObject());
    scanner.at++;
    // A piece may end inside a byte-order mark, whose bytes are no text to be checked.
    if (byte > 0x7f) scanner.bytes[scanner.at - 1] = 0x20;
  }

  /** The line at which further records would begin. Undefined if the text ends within a record or an array. */
  get nextLine(): number | undefined {
    return this.unfinishedBytes === 0 && this.place === 'outside' ? this.scanner.line : undefined;
  }

  /** Call it before any text is added. */
  startAt(line: number): void {
    this.scanner.line = line;
  }

  /** Tells what the end of the file shows. */
  finish(): void {
    const { name, task } = this;
    const place = { name, line: this.scanner.line };
    if (this.unfinishedBytes > 0 && this.recordCount === 0)
      throw new TidescopeError('corrupt', say.recordCutShort(place));
    if (this.unfinishedBytes > 0) task.notify(createNotice('loss', 'damaged', say.recordCutShort(place)));
    else if (this.place !== 'outside') task.notify(createNotice('loss', 'damaged', say.arrayCutShort(place)));
    else if (this.recordCount === 1 && this.rows.hasNestedValues)
      task.notify(createNotice('warning', 'general', say.oneObject({ name })));
  }
}

/** Each piece is valid until the next is asked for. */
async function* rowPieces(
  text: TextStream,
  keys: Keys,
  lines: LineMap,
  task: Task,
): AsyncGenerator<Buffer, number | undefined> {
  const reader = new RecordReader(text.name, keys, lines, task);
  let [readBytes, writtenBytes] = [0, 0];
  function* drain(): Generator<Buffer> {
    for (let more = true; more;) {
      more = reader.scan();
      writtenBytes += reader.rows.length;
      // Records that each have keys of their own make a table of little but commas.
      checkUnpackedSize(writtenBytes, readBytes, text.name);
      yield reader.rows.take();
    }
  }
  for await (const piece of text.pieces(PIECE_BYTES, task)) {
    readBytes += piece.length;
    reader.add(piece);
    yield* drain();
    task.progress({ unit: 'bytes', done: readBytes, total: Math.max(readBytes, text.sizeBytes) });
  }
  reader.load();
  yield* drain();
  reader.finish();
  return reader.nextLine;
}

/** Converts the records that are appended to a text, which ended on the line `line`. */
export function continuationOf(text: TextStream, keys: Keys, line: number): Continuation {
  const columnCount = keys.names.length;
  return async (storage, lines, write, task) => {
    const longer = (await text.reopen!(storage, task))!;
    try {
      const reader = new RecordReader(text.name, keys, lines, task);
      const drain = async (): Promise<void> => {
        for (let more = true; more;) {
          more = reader.scan();
          if (keys.names.length !== columnCount) throw new StartOver();
          await write(reader.rows.take());
        }
      };
      reader.startAt(line);
      for await (const piece of piecesFrom(longer, lengthOf(text), task)) {
        reader.add(piece);
        await drain();
      }
      reader.load();
      await drain();
      if (reader.nextLine === undefined) throw new StartOver();
      return continuationOf(longer, keys, reader.nextLine);
    } finally {
      await longer.close();
    }
  };
}

/**
 * The header names the keys that are known before the first row is written: those of the first piece at least. `onEnd`
 * is told the line at which further records would begin.
 */
export async function* recordsAsCsv(
  text: TextStream,
  keys: Keys,
  lines: LineMap,
  task: Task,
  onEnd: (nextLine: number | undefined) => void,
): AsyncGenerator<Uint8Array> {
  const trial = new RecordReader(text.name, keys, { add() {} }, task);
  for await (const piece of text.pieces(PIECE_BYTES / 8, task)) {
    trial.add(piece);
    trial.scan();
    break;
  }
  const header = keys.header();
  lines.add(1, header.split('\n').length - 1);
  yield Buffer.from(header);
  onEnd(yield* rowPieces(text, keys, lines, task));
}
