// Arrow IPC files and streams as rows, read in place through their storage.
import { say } from '../../model/messages/columnar';
import type { Task } from '../../model/task';
import { TIME_UNITS } from '../../model/time';
import { VECTOR_KIND } from '../../model/types';
import type { Field } from '../../model/types';
import type { Vector } from '../../model/vector';
import { concatVectors } from '../../model/vector-ops';
import type { ReadableFile } from '../../storage/storage';
import { describeColumns, fitsSavedType, parseNote } from '../columnar/columns';
import { joinFiles } from '../columnar/join-files';
import type { ColumnarFile, RowGroup } from '../columnar/join-files';
import type { ValueType } from '../columnar/value-types';
import type { OpenReader } from '../flat-reader';
import { Unsound } from '../columnar/unsound';
import { readArray } from './arrays';
import type { Dictionaries } from './arrays';
import { arraysOf, Body } from './body';
import type { ArrayNode } from './body';
import { openContainer } from './messages';
import type { BatchMessage, Container } from './messages';
import { FIELD_KEY, TABLE_KEY } from './metadata-keys';
import type { TableNote } from './metadata-keys';
import type { ArrowField } from './schema';

/** The messages that make up a dictionary so far. Its entries are read when a column first needs them. */
interface Dictionary {
  messages: BatchMessage[];
  entries: Map<ArrowField, Promise<Vector>>;
}

function withSavedMeaning(found: Field, { metadata }: ArrowField): Field {
  const saved = parseNote<Field>(metadata.get(FIELD_KEY));
  if (!fitsSavedType(saved, found)) return found;
  const { type, role, series } = saved;
  const isSeries = series && found.name === `${series.device}.${series.measurement}`;
  return { ...found, type: type!, role, series: isSeries ? series : undefined };
}

/** The values of a run-end array are its second child's, and must be converted in the same way. */
function withType(field: ArrowField, type: ValueType): ArrowField {
  const [ends, values] = field.children;
  return {
    ...field,
    type,
    children: field.layout.kind === 'run-end' ? [ends, withType(values, type)] : field.children,
  };
}

async function* recordBatches(
  file: ReadableFile,
  container: Container,
  fields: ArrowField[],
  task: Task,
): AsyncGenerator<RowGroup> {
  const bodyOf = (message: BatchMessage): Body => new Body(file, message, container.schema.isBigEndian, task);
  const known = new Map<bigint, Dictionary>();
  async function readEntries(field: ArrowField, messages: BatchMessage[]): Promise<Vector> {
    const parts = [];
    for (const message of messages) {
      const [node] = arraysOf(message, [{ ...field, dictionary: undefined }]);
      parts.push(await readArray({ body: bodyOf(message), node, start: 0, end: node.length }, dictionaries));
    }
    return concatVectors(VECTOR_KIND[field.type.field.type], parts);
  }
  const dictionaries: Dictionaries = (field) => {
    const dictionary = known.get(field.dictionary!.id);
    // A column of nothing but nulls may come before its dictionary.
    if (!dictionary) return readEntries(field, []);
    if (!dictionary.entries.has(field)) dictionary.entries.set(field, readEntries(field, dictionary.messages));
    return dictionary.entries.get(field)!;
  };
  for await (const message of container.messages(task)) {
    if (message.dictionary) {
      const { id, isDelta } = message.dictionary;
      const earlier = (isDelta && known.get(id)?.messages) || [];
      known.set(id, { messages: [...earlier, message], entries: new Map() });
      continue;
    }
    const length = Number(message.header.length());
    const nodes: ArrayNode[] = arraysOf(message, fields);
    if (length < 0 || nodes.some((node) => node.length !== length)) throw new Unsound(say.unevenColumns());
    yield {
      length,
      byteLength: message.bodyBytes,
      openColumn(column) {
        const body = bodyOf(message);
        return (start, end) => readArray({ body, node: nodes[column], start, end }, dictionaries);
      },
    };
  }
}

/** Exact for one record batch. Writers make the others as long as the first, except for the last. */
async function estimateRows({ batchCount, messages }: Container, fileBytes: number, task: Task): Promise<number> {
  for await (const { dictionary, header, bodyOffset, bodyBytes } of messages(task)) {
    if (dictionary) continue;
    const byBytes = bodyBytes > 0 ? (fileBytes - bodyOffset) / bodyBytes : 1;
    return Number(header.length()) * (batchCount ?? Math.round(byBytes));
  }
  return 0;
}

async function openArrow(file: ReadableFile, task: Task): Promise<ColumnarFile> {
  const container = await openContainer(file, task);
  const { fields: stored, metadata } = container.schema;
  const { fields, types, keyColumns } = describeColumns(stored, metadata.get('pandas'), task);
  const typed = stored.map((field, at) => withType(field, types[at]));
  const note = parseNote<TableNote>(metadata.get(TABLE_KEY));
  return {
    fields: fields.map((field, at) => withSavedMeaning(field, stored[at])),
    keyColumns,
    unit: TIME_UNITS.find((unit) => unit === note.unit),
    tableName: typeof note.name === 'string' ? note.name : undefined,
    rowEstimate: await estimateRows(container, file.size, task),
    rowGroups: (own) => recordBatches(file, container, typed, own),
  };
}

export const openReader: OpenReader = async (storage, locations, _ref, task) =>
  (await joinFiles({ name: 'Arrow', open: openArrow, describe: (file) => file }, storage, locations, task)).reader;
