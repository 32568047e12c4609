// The footer of formats v2 to v4.
import { say } from '../../model/messages/tsfile-damage';
import { COLUMN_CATEGORY } from '../codes';
import type { Cursor } from '../cursor';
import { Damage } from '../damage';
import type { Contents, StoredColumn } from './contents';
import { typeOfCode } from './headers';
import { readIndexNode } from './index-tree';
import type { IndexNode } from './index-tree';

export interface Footer extends Contents {
  roots: IndexNode[];
}

export function readFooter(input: Cursor, version: number): Footer {
  if (version >= 4) return readFooterV4(input);
  const roots = [readIndexNode(input, version, 'devices')];
  if (version === 2) input.skip(8); // counts of all chunks and of invalid ones
  const flushes =
    version === 2 ? input.list(input.i32(), () => ({ end: input.size64(), version: input.size64() })) : [];
  return { roots, tables: new Map(), properties: {}, flushes, dataEnd: input.size64() };
}

function readFooterV4(input: Cursor): Footer {
  const roots = input.list(input.uvar(), () => [input.vstr(), readIndexNode(input, 4, 'devices')] as const);
  const schemas = input.list(input.uvar(), () => [input.vstr(), readSchema(input)] as const);
  const dataEnd = input.size64();
  const rootOf = new Map(roots);
  const tables = new Map(schemas.filter(([name, columns]) => isTable(name, columns, rootOf.get(name))));
  return { roots: roots.map(([, root]) => root), tables, properties: readProperties(input), flushes: [], dataEnd };
}

/**
 * Apache's writers can add a schema for each group of tree-model devices, with tags __level1 and so on or with none.
 * Below `root` such a device always has a second segment, which the device of a table without tags has not.
 */
function isTable(name: string, columns: StoredColumn[], root: IndexNode | undefined): boolean {
  const firstTag = columns.find(({ category }) => category === 'tag');
  if (firstTag) return !/^__level\d+$/.test(firstTag.name);
  return !name.startsWith('root.') || root?.children[0]?.key.length === 1;
}

/** Tags, fields, and the time column where it is declared. Attributes are not stored in the file. */
function readSchema(input: Cursor): StoredColumn[] {
  const columns = input.list(input.uvar(), (): StoredColumn[] => {
    const name = input.istr();
    const typeCode = input.u8();
    input.skip(2); // encoding and compressor, which each chunk states for itself
    input.list(2 * input.i32(), () => input.skip(Math.max(0, input.i32())));
    const category = input.i32();
    if (category === COLUMN_CATEGORY.attribute) return [];
    if (category === COLUMN_CATEGORY.time) return [{ name, type: 'TIMESTAMP', category: 'time' }];
    if (category !== COLUMN_CATEGORY.tag && category !== COLUMN_CATEGORY.field)
      throw new Damage(say.unknownCategory({ name, category }));
    return [{ name, type: typeOfCode(typeCode), category: category === COLUMN_CATEGORY.tag ? 'tag' : 'field' }];
  });
  return columns.flat();
}

function readProperties(input: Cursor): Record<string, string> {
  const bloomBytes = input.remaining > 0 ? input.uvar() : 0;
  if (bloomBytes > 0) {
    input.skip(bloomBytes);
    input.uvar(); // bits
    input.uvar(); // hash functions
  }
  // Early writers marked a missing filter with four zero bytes.
  while (input.remaining > 0 && input.bytes[input.at] === 0) input.skip(1);
  if (input.remaining === 0) return {};
  return Object.fromEntries(input.list(input.svar(), () => [input.vstr(), input.text(Math.max(0, input.svar()))]));
}
