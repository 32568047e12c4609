// Reads rows of any Arrow array. Dictionaries and runs are expanded, and nested values become JSON text.
import { say } from '../../model/messages/columnar';
import { VECTOR_KIND } from '../../model/types';
import { allocateVector } from '../../model/vector';
import type { Vector } from '../../model/vector';
import { takeVector } from '../../model/vector-ops';
import { jsonAt, jsonMember, textVector } from '../columnar/value-types';
import { Unsound } from '../columnar/unsound';
import type { ArrayNode } from './body';
import { readCounts, readOffsets, readStored, readValidity } from './flat-arrays';
import type { Slice } from './flat-arrays';
import type { ArrowField, Layout } from './schema';

/** The entries of a field's dictionary, as they stand for the record batch that is being read. */
export type Dictionaries = (field: ArrowField) => Promise<Vector>;

interface Reading extends Slice {
  dictionaries: Dictionaries;
  valid: Uint8Array | null;
}

type JsonAt = (row: number) => string;

/** Reads rows [start, end) of a child, and spells them by their numbers in that child. */
async function readChild(
  { body, dictionaries }: Reading,
  node: ArrayNode,
  start: number,
  end: number,
): Promise<JsonAt> {
  const vector = await readArray({ body, node, start, end }, dictionaries);
  return (row) => jsonAt(node.field.type, vector, row - start);
}

function joinItems(start: number, end: number, itemAt: JsonAt): string {
  return Array.from({ length: end - start }, (_, at) => itemAt(start + at)).join(',');
}

/** The least stretch that holds all of these. */
function hullOf(stretches: readonly (readonly [number, number])[]): [number, number] {
  const filled = stretches.filter(([start, end]) => end > start);
  const first = filled.reduce((least, [start]) => Math.min(least, start), filled[0]?.[0] ?? 0);
  return [first, filled.reduce((most, [, end]) => Math.max(most, end), first)];
}

/** For each row, the stretch of the child that holds its items. */
async function readStretches(reading: Reading, layout: Layout): Promise<(readonly [number, number])[]> {
  const { body, node, start, end, valid } = reading;
  const forRows = (stretchOf: (row: number) => [number, number]): [number, number][] =>
    Array.from({ length: end - start }, (_, row) => (valid?.[row] === 0 ? [0, 0] : stretchOf(row)));
  if (layout.kind === 'fixed-list')
    return forRows((row) => [(start + row) * layout.size, (start + row + 1) * layout.size]);
  const { offsets: kind } = layout as Extract<Layout, { offsets: string }>;
  if (layout.kind === 'list-view') {
    const offsets = await readCounts(body, node.buffers[0], kind, start, end);
    const sizes = await readCounts(body, node.buffers[1], kind, start, end);
    return forRows((row) => [offsets[row], offsets[row] + sizes[row]]);
  }
  const offsets = await readOffsets(reading, kind);
  return forRows((row) => [offsets[row], offsets[row + 1]]);
}

async function readLists(reading: Reading, layout: Layout): Promise<JsonAt> {
  const stretches = await readStretches(reading, layout);
  const [first, last] = hullOf(stretches);
  const [items] = reading.node.children;
  if (layout.kind !== 'map') {
    const itemAt = await readChild(reading, items, first, last);
    return (row) => `[${joinItems(...stretches[row], itemAt)}]`;
  }
  const keyAt = await readChild(reading, items.children[0], first, last);
  const valueAt = await readChild(reading, items.children[1], first, last);
  return (row) => `{${joinItems(...stretches[row], (item) => jsonMember(keyAt(item), valueAt(item)))}}`;
}

async function readStructs(reading: Reading): Promise<JsonAt> {
  const { node, start, end } = reading;
  const members: JsonAt[] = [];
  for (const child of node.children) {
    const key = JSON.stringify(child.field.name);
    const valueAt = await readChild(reading, child, start, end);
    members.push((row) => jsonMember(key, valueAt(start + row)));
  }
  return (row) => `{${members.map((memberAt) => memberAt(row)).join(',')}}`;
}

async function readUnions(reading: Reading, { isDense, typeIds }: Extract<Layout, { kind: 'union' }>): Promise<JsonAt> {
  const { body, node, start, end, valid } = reading;
  const ids = await readCounts(body, node.buffers[0], 'i8', start, end);
  const offsets = isDense ? await readCounts(body, node.buffers[1], 'i32', start, end) : undefined;
  const places = Array.from(ids, (_, row) => offsets?.[row] ?? start + row);
  const members = new Map<number, JsonAt>();
  for (const [at, child] of node.children.entries()) {
    const own = places.filter((_, row) => ids[row] === typeIds[at] && valid?.[row] !== 0);
    members.set(typeIds[at], await readChild(reading, child, ...hullOf(own.map((place) => [place, place + 1]))));
  }
  return (row) => {
    const memberAt = members.get(ids[row]);
    if (!memberAt) throw new Unsound(say.badUnion());
    return memberAt(places[row]);
  };
}

async function readNested(reading: Reading): Promise<Vector> {
  const { node, start, end, valid } = reading;
  const { layout } = node.field;
  let textAt: JsonAt;
  if (layout.kind === 'struct') textAt = await readStructs(reading);
  else if (layout.kind === 'union') textAt = await readUnions(reading, layout);
  else textAt = await readLists(reading, layout);
  const texts = Array.from({ length: end - start }, (_, row) => (valid?.[row] === 0 ? 'null' : textAt(row)));
  return textVector(texts.map((text) => (text === 'null' ? null : text)));
}

async function readRuns({ body, node, start, end, dictionaries }: Reading): Promise<Vector> {
  const [ends, values] = node.children;
  const { number } = ends.field.layout as Extract<Layout, { kind: 'numbers' }>;
  // The first run that reaches past `start` is found by bisection, and no more runs than rows can follow it.
  let first = 0;
  for (let last = ends.length; first < last;) {
    const middle = Math.floor((first + last) / 2);
    const [runEnd] = await readCounts(body, ends.buffers[0], number, middle, middle + 1);
    if (runEnd > start) last = middle;
    else first = middle + 1;
  }
  const runEnds = await readCounts(body, ends.buffers[0], number, first, Math.min(ends.length, first + end - start));
  const runs = new Int32Array(end - start);
  let run = 0;
  for (let row = start; row < end; row++) {
    if (row >= runEnds[run]) run++;
    if (!(row < runEnds[run])) throw new Unsound(say.runsTooShort());
    runs[row - start] = run;
  }
  return takeVector(await readArray({ body, node: values, start: first, end: first + run + 1 }, dictionaries), runs);
}

async function readIndexed({ body, node, start, end, valid, dictionaries }: Reading): Promise<Vector> {
  const indexes = await readCounts(body, node.buffers[0], node.field.dictionary!.index, start, end);
  const entries = await dictionaries(node.field);
  const rows = new Int32Array(indexes.length).fill(-1);
  for (let row = 0; row < rows.length; row++) {
    if (valid?.[row] === 0) continue;
    if (!(indexes[row] >= 0 && indexes[row] < entries.length)) throw new Unsound(say.beyondDictionary());
    rows[row] = indexes[row];
  }
  return takeVector(entries, rows);
}

export async function readArray(slice: Slice, dictionaries: Dictionaries): Promise<Vector> {
  const { node, start, end } = slice;
  const { type, layout } = node.field;
  if (!(start >= 0 && start <= end && end <= node.length)) throw new Unsound(say.tooFewValues());
  if (start === end) return allocateVector(VECTOR_KIND[type.field.type], 0);
  const valid = await readValidity(slice);
  const reading = { ...slice, dictionaries, valid };
  if (node.isIndexes) return readIndexed(reading);
  if (layout.kind === 'run-end') return readRuns(reading);
  const stored = await readStored(slice, valid);
  return stored ? type.convert({ ...stored, valid }) : readNested(reading);
}
