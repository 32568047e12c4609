// The parts of a workbook that its sheets depend on: their list, the date system, the styles and the shared strings.
import path from 'node:path';
import { TidescopeError } from '../../model/errors';
import { say } from '../../model/messages/containers';
import { withoutPrefix } from './archive';
import type { Archive, XmlListener } from './archive';
import { decodeXml, unescapeText } from './cells';
import { judgeBuiltInFormat, judgeFormat } from './dates';
import type { Shown } from './dates';

/** Shared strings and styles are held in memory. A million different texts take some 60 MB. */
const MAX_HELD_PART_BYTES = 512 << 20;

export interface Sheet {
  name: string;
  part: string;
  isHidden: boolean;
}

export interface Workbook {
  archive: Archive;
  /** Without those that hold only a chart. */
  sheets: Sheet[];
  countsFrom1904: boolean;
  stylesPart?: string;
  stringsPart?: string;
}

interface Relation {
  id: string;
  /** The last word of its type, such as `worksheet`. */
  kind: string;
  part: string;
}

const isTrue = (flag: string | undefined): boolean => flag === '1' || flag === 'true';

async function readRelations(archive: Archive, part: string): Promise<Relation[]> {
  const { dir, base } = path.posix.parse(part);
  const relations: Relation[] = [];
  await archive.parse(path.posix.join(dir, '_rels', `${base}.rels`), {
    open(name, attributes) {
      if (name !== 'Relationship') return;
      const { Id: id = '', Type: type = '', Target: target = '' } = attributes();
      const resolved = path.posix.resolve('/', dir, decodeXml(target).replaceAll('\\', '/')).slice(1);
      relations.push({ id, kind: path.posix.basename(type), part: resolved });
    },
  });
  return relations;
}

const findPart = (relations: readonly Relation[], wanted: string): string | undefined =>
  relations.find(({ kind }) => kind === wanted)?.part;

async function findMainPart(archive: Archive): Promise<string> {
  const { name } = archive;
  if (archive.sizeOf('mimetype') && archive.sizeOf('content.xml'))
    throw new TidescopeError('unsupported', say.otherWorkbook({ name, extension: 'ods' }));
  const part = archive.sizeOf('_rels/.rels') && findPart(await readRelations(archive, ''), 'officeDocument');
  if (!part || /^(?:word|ppt)\//.test(part)) throw new TidescopeError('unsupported', say.otherArchive({ name }));
  if (part.endsWith('.bin')) throw new TidescopeError('unsupported', say.otherWorkbook({ name, extension: 'xlsb' }));
  return part;
}

export async function readWorkbook(archive: Archive): Promise<Workbook> {
  const main = await findMainPart(archive);
  const relations = await readRelations(archive, main);
  // Some writers name a part that they leave out for having nothing in it.
  const present = relations.filter(({ part }) => archive.sizeOf(part));
  const workbook: Workbook = {
    archive,
    sheets: [],
    countsFrom1904: false,
    stylesPart: findPart(relations, 'styles'),
    stringsPart: findPart(present, 'sharedStrings'),
  };
  await archive.parse(main, {
    open(tag, attributes) {
      if (tag === 'workbookPr') workbook.countsFrom1904 ||= isTrue(attributes().date1904);
      if (tag !== 'sheet') return;
      const { name = '', state = 'visible', ...others } = attributes();
      const id = Object.entries(others).find(([key]) => withoutPrefix(key) === 'id')?.[1];
      const relation = relations.find((each) => each.id === id);
      if (relation?.kind !== 'worksheet') return;
      workbook.sheets.push({ name: unescapeText(decodeXml(name)), part: relation.part, isHidden: state !== 'visible' });
    },
  });
  return workbook;
}

async function parseHeldPart(archive: Archive, part: string | undefined, listener: XmlListener): Promise<void> {
  if (part === undefined) return;
  if ((archive.sizeOf(part) ?? 0) > MAX_HELD_PART_BYTES)
    throw new TidescopeError('limit', say.partTooLarge({ name: archive.name, limit: MAX_HELD_PART_BYTES >> 20 }));
  await archive.parse(part, listener);
}

/** What each style of cells shows. */
export async function readStyles({ archive, stylesPart }: Workbook): Promise<Shown[]> {
  const formats = new Map<number, Shown>();
  const styles: Record<string, string | undefined>[] = [];
  // Formats and styles also come in other lists, which cells do not refer to.
  let list = '';
  await parseHeldPart(archive, stylesPart, {
    open(name, attributes) {
      if (name === 'numFmts' || name === 'cellXfs') list = name;
      else if (list === 'cellXfs' && name === 'xf') styles.push(attributes());
      else if (list === 'numFmts' && name === 'numFmt')
        formats.set(Number(attributes().numFmtId), judgeFormat(decodeXml(attributes().formatCode ?? '')));
    },
    close(name) {
      if (name === list) list = '';
    },
  });
  return styles.map(({ numFmtId, quotePrefix }) => {
    const shown = formats.get(Number(numFmtId)) ?? judgeBuiltInFormat(Number(numFmtId));
    return shown === 'number' && isTrue(quotePrefix) ? 'literal' : shown;
  });
}

/** Gathers the runs of a string, without the phonetic guides that Japanese text carries. */
export class RichText implements XmlListener {
  private gathered = '';
  private isInText = false;
  private isInGuide = false;

  open(name: string): void {
    if (name === 'rPh') this.isInGuide = true;
    this.isInText = name === 't' && !this.isInGuide;
  }

  close(name: string): void {
    if (name === 'rPh') this.isInGuide = false;
    this.isInText = false;
  }

  text(text: string): void {
    if (this.isInText) this.gathered += text;
  }

  take(): string {
    const text = unescapeText(this.gathered);
    this.gathered = '';
    return text;
  }
}

export async function readSharedStrings({ archive, stringsPart }: Workbook): Promise<string[]> {
  const strings: string[] = [];
  const rich = new RichText();
  await parseHeldPart(archive, stringsPart, {
    open: (name) => rich.open(name),
    text: (text) => rich.text(text),
    close(name) {
      rich.close(name);
      if (name === 'si') strings.push(rich.take());
    },
  });
  return strings;
}
