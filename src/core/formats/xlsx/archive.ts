// The zip archive of a workbook, and the XML of its parts as a stream of events.
import { Readable } from 'node:stream';
import { crc32 } from 'node:zlib';
import { Parser } from 'saxen';
import yauzl from 'yauzl';
import { TidescopeError, toMessage } from '../../model/errors';
import type { Message } from '../../model/message';
import { say } from '../../model/messages/containers';
import { say as sayOfText } from '../../model/messages/csv';
import { throwIfCancelled } from '../../model/task';
import type { Task } from '../../model/task';
import { nameOf } from '../../storage/locations';
import type { ReadableFile } from '../../storage/storage';
import { checkUnpackedSize } from '../text/limits';
import { decodeXml } from './cells';

const PIECE_BYTES = 256 << 10;
/** Excel allows a cell 32,767 characters. The parser looks through an unfinished text again with each piece. */
const MAX_TEXT_BYTES = 2 << 20;
const OFFICE_CONTAINER = 'd0cf11e0';
/** The name of a stream in that container's directory, which is at the start or the end of the file. */
const ENCRYPTED_STREAM = Buffer.from('EncryptedPackage', 'utf16le');

/** Names come without their prefix. Values of attributes are as XML spells them. */
export interface XmlListener {
  open(name: string, attributes: () => Record<string, string | undefined>): void;
  close?(name: string): void;
  text?(text: string): void;
}

export const withoutPrefix = (name: string): string => name.slice(name.indexOf(':') + 1);

class StoredZip extends yauzl.RandomAccessReader {
  constructor(
    private readonly file: ReadableFile,
    private readonly task: Task,
  ) {
    super();
  }

  private async *readRange(start: number, end: number): AsyncGenerator<Buffer> {
    if (end > this.file.size) throw new RangeError('a part lies beyond its end');
    for (let offset = start; offset < end; offset += PIECE_BYTES)
      yield Buffer.from(await this.file.read(offset, Math.min(PIECE_BYTES, end - offset), this.task.signal));
  }

  override _readStreamForRange(start: number, end: number): Readable {
    return Readable.from(this.readRange(start, end), { objectMode: false });
  }
}

async function refuseOtherContainer(file: ReadableFile, task: Task): Promise<void> {
  const name = nameOf(file.location);
  if (file.size === 0) throw new TidescopeError('corrupt', sayOfText.empty({ name }));
  const length = Math.min(file.size, PIECE_BYTES);
  const start = Buffer.from(await file.read(0, length, task.signal));
  if (start.toString('latin1', 0, 2) === 'PK') return;
  if (start.toString('hex', 0, 4) !== OFFICE_CONTAINER) throw new TidescopeError('corrupt', say.notWorkbook({ name }));
  const end = Buffer.from(await file.read(file.size - length, length, task.signal));
  const isEncrypted = start.includes(ENCRYPTED_STREAM) || end.includes(ENCRYPTED_STREAM);
  throw new TidescopeError('unsupported', (isEncrypted ? say.encryptedWorkbook : say.oldWorkbook)({ name }));
}

export const damagedWorkbook = (name: string, reason: Message, cause?: unknown): TidescopeError =>
  new TidescopeError('corrupt', say.workbookDamaged({ name, reason }), { cause });

const explainFailure = (name: string, cause: unknown): TidescopeError =>
  cause instanceof TidescopeError ? cause : damagedWorkbook(name, toMessage(cause), cause);

export class Archive {
  private constructor(
    readonly name: string,
    readonly sizeBytes: number,
    private readonly zip: yauzl.ZipFile,
    /** By their names in lower case, since case does not count in them. */
    private readonly entries: Map<string, yauzl.Entry>,
    private readonly task: Task,
  ) {}

  /** The file stays its caller's to close. */
  static async open(file: ReadableFile, task: Task): Promise<Archive> {
    const name = nameOf(file.location);
    await refuseOtherContainer(file, task);
    try {
      const zip = await yauzl.fromRandomAccessReaderPromise(new StoredZip(file, task), file.size, { autoClose: false });
      const entries = new Map<string, yauzl.Entry>();
      for await (const entry of zip.eachEntry()) entries.set(entry.fileName.toLowerCase(), entry);
      // The library holds each part to the size that it declares.
      const unpackedBytes = [...entries.values()].reduce((sum, entry) => sum + entry.uncompressedSize, 0);
      checkUnpackedSize(unpackedBytes, file.size, name);
      if ([...entries.values()].some((entry) => entry.isEncrypted()))
        throw new TidescopeError('unsupported', say.encryptedWorkbook({ name }));
      return new Archive(name, file.size, zip, entries, task);
    } catch (cause) {
      throw explainFailure(name, cause);
    }
  }

  /** Undefined if there is no such part. */
  sizeOf(part: string): number | undefined {
    return this.entries.get(part.toLowerCase())?.uncompressedSize;
  }

  private async *readText(part: string): AsyncGenerator<string> {
    const entry = this.entries.get(part.toLowerCase());
    if (!entry) throw damagedWorkbook(this.name, say.partMissing({ part }));
    const decoder = new TextDecoder('utf-8', { fatal: true });
    let checksum = 0;
    let text = '';
    for await (const bytes of (await this.zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
      checksum = crc32(bytes, checksum);
      text += decoder.decode(bytes, { stream: true });
      if (text.length < PIECE_BYTES) continue;
      yield text;
      text = '';
    }
    if (checksum !== entry.crc32) throw damagedWorkbook(this.name, say.wrongChecksum({ part }));
    yield text + decoder.decode();
  }

  /** Tells the listener of a part's XML, and pauses after each piece with the number of characters so far. */
  async *parseInPieces(part: string, listener: XmlListener): AsyncGenerator<number> {
    let [done, lastTagAt] = [0, 0];
    const parser = new Parser()
      .on('openTag', (name, attributes) => {
        lastTagAt = done;
        listener.open(withoutPrefix(name), attributes);
      })
      .on('closeTag', (name) => listener.close?.(withoutPrefix(name)))
      .on('text', (text) => listener.text?.(decodeXml(text)))
      .on('cdata', (text) => listener.text?.(text))
      .on('error', (error) => {
        throw error;
      });
    try {
      for await (const text of this.readText(part)) {
        throwIfCancelled(this.task);
        done += text.length;
        parser.write(text);
        if (done - lastTagAt > MAX_TEXT_BYTES)
          throw new TidescopeError('limit', say.cellTooLarge({ name: this.name, limit: MAX_TEXT_BYTES >> 20 }));
        yield done;
      }
      parser.end();
    } catch (cause) {
      throw explainFailure(this.name, cause);
    }
  }

  async parse(part: string, listener: XmlListener): Promise<void> {
    const total = this.sizeOf(part);
    for await (const done of this.parseInPieces(part, listener)) this.task.progress({ unit: 'bytes', done, total });
  }
}
