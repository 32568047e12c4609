// Puts lists, maps and groups together again from the levels of their leaves, as JSON text.
import { say } from '../../model/messages/columnar';
import type { ReadRows } from '../columnar/join-files';
import { jsonAt, jsonMember, textVector } from '../columnar/value-types';
import type { ValueType } from '../columnar/value-types';
import { Unsound } from '../columnar/unsound';
import type { ChunkReader, Page } from './column-chunk';
import { annotationOf } from './schema';
import type { SchemaNode } from './schema';

/** Walks the slots of one leaf. A row may go on from one page into the next. */
export class LeafCursor {
  private readonly pages: Page[] = [];
  private slot = 0;
  private rowsBegun = 0;

  constructor(
    private readonly chunk: ChunkReader,
    private readonly type: ValueType,
  ) {}

  /** Reads pages until the first `rowCount` rows are known to be whole. */
  async load(rowCount: number): Promise<void> {
    while (this.rowsBegun <= rowCount) {
      const page = await this.chunk.nextPage();
      if (page === undefined) break;
      if (typeof page === 'number') continue;
      this.pages.push(page);
      this.rowsBegun += page.repetitions?.reduce((sum, level) => sum + Number(level === 0), 0) ?? page.values.length;
    }
    if (this.rowsBegun < rowCount) throw new Unsound(say.tooFewValues());
  }

  private get page(): Page {
    if (this.pages.length === 0) throw new Unsound(say.nestedMismatch());
    return this.pages[0];
  }

  get definition(): number {
    return this.page.definitions?.[this.slot] ?? 0;
  }

  /** After the last slot it is 0, as at the start of a row. */
  get repetition(): number {
    return this.pages[0]?.repetitions?.[this.slot] ?? 0;
  }

  skip(): void {
    this.slot++;
    if (this.slot < this.page.values.length) return;
    this.pages.shift();
    this.slot = 0;
  }

  takeJson(): string {
    const json = jsonAt(this.type, this.page.values, this.slot);
    this.skip();
    return json;
  }
}

type Cursors = ReadonlyMap<number, LeafCursor>;
/** Takes one value from the cursors. */
type TakeJson = () => string;

/** Whether the node is absent at the cursors. If so, the slot that says so is taken from each of its leaves. */
function skipIfAbsent(node: SchemaNode, cursors: Cursors): boolean {
  if (cursors.get(node.leaves[0])!.definition >= node.definition) return false;
  for (const leaf of node.leaves) cursors.get(leaf)!.skip();
  return true;
}

function takeItems(repeated: SchemaNode, cursors: Cursors, takeItem: TakeJson): string {
  if (skipIfAbsent(repeated, cursors)) return '';
  const first = cursors.get(repeated.leaves[0])!;
  let items = takeItem();
  while (first.repetition === repeated.repetition) items += `,${takeItem()}`;
  return items;
}

/** In the older lists of two levels, the repeated node is the item itself and not a wrapper around it. */
function isListWrapper({ element, children }: SchemaNode, listName: string): boolean {
  const isItemName = element.name === 'array' || element.name === `${listName}_tuple`;
  return children.length === 1 && children[0].element.repetition_type !== 'REPEATED' && !isItemName;
}

/** For a node that is known to be present. */
function contentReader(node: SchemaNode, cursors: Cursors): TakeJson {
  const { element, children } = node;
  if (children.length === 0) return () => cursors.get(node.leaves[0])!.takeJson();
  const annotation = annotationOf(element) ?? '';
  const [repeated] = children;
  const isCollection = children.length === 1 && repeated.element.repetition_type === 'REPEATED';
  if (isCollection && annotation.startsWith('MAP') && repeated.children.length === 2) {
    const [takeKey, takeValue] = repeated.children.map((child) => valueReader(child, cursors));
    return () => `{${takeItems(repeated, cursors, () => jsonMember(takeKey(), takeValue()))}}`;
  }
  if (isCollection && (annotation === 'LIST' || annotation.startsWith('MAP'))) {
    const takeItem = isListWrapper(repeated, element.name)
      ? valueReader(repeated.children[0], cursors)
      : contentReader(repeated, cursors);
    return () => `[${takeItems(repeated, cursors, takeItem)}]`;
  }
  const keys = children.map((child) => JSON.stringify(child.element.name));
  const members = children.map((child) => valueReader(child, cursors));
  return () => `{${members.map((take, at) => jsonMember(keys[at], take())).join(',')}}`;
}

function valueReader(node: SchemaNode, cursors: Cursors): TakeJson {
  const takeContent = contentReader(node, cursors);
  if (node.element.repetition_type === 'REPEATED') return () => `[${takeItems(node, cursors, takeContent)}]`;
  return () => (skipIfAbsent(node, cursors) ? 'null' : takeContent());
}

/** How many rows are passed over at a time on the way to the first that is wanted. */
const SKIP_ROWS = 65_536;

export function readNestedColumn(node: SchemaNode, cursors: Cursors): ReadRows {
  const takeRow = valueReader(node, cursors);
  let nextRow = 0;
  async function takeRows(end: number): Promise<(string | null)[]> {
    for (const cursor of cursors.values()) await cursor.load(end);
    const rows = [];
    for (; nextRow < end; nextRow++) {
      for (const { repetition } of cursors.values()) if (repetition !== 0) throw new Unsound(say.nestedMismatch());
      const json = takeRow();
      rows.push(json === 'null' ? null : json);
    }
    return rows;
  }
  return async (start, end) => {
    while (nextRow < start) await takeRows(Math.min(start, nextRow + SKIP_ROWS));
    return textVector(await takeRows(end));
  };
}
