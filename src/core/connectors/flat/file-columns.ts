// Columns that have one value for each file: those that `key=value` folders give, and the one that names the file.
import type { FileBatch, FlatReader, ReadRequest } from '../../formats/flat-reader';
import { isValidDate } from '../../model/dates';
import { mapTests } from '../../model/predicates';
import type { Task } from '../../model/task';
import { VECTOR_KIND } from '../../model/types';
import type { Field } from '../../model/types';
import { vectorOf } from '../../model/vector';
import type { Batch, Scalar, Vector } from '../../model/vector';
import { takeVector } from '../../model/vector-ops';
import type { FlatFile } from './files';

/** What Hive, Spark and Arrow call the folder of the rows that have a null. */
const NULL_FOLDER = '__HIVE_DEFAULT_PARTITION__';
/** An integer that reads back as it is spelled, which 007 does not. */
const PLAIN_INTEGER = /^(?:0|-?[1-9]\d{0,17})$/;

export interface FileColumn {
  field: Field;
  /** One for each file. */
  values: Scalar[];
}

/** The writers of such folders escape what a name cannot hold with percent signs. */
function unescapeName(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function dateOf(text: string): number | undefined {
  const date = /^\d{4}-\d\d-\d\d$/.test(text) ? Number(text.replaceAll('-', '')) : undefined;
  return date !== undefined && isValidDate(date) ? date : undefined;
}

function typedColumn(name: string, texts: (string | null)[]): FileColumn {
  const present = texts.filter((text) => text !== null);
  const convert = (read: (text: string) => Scalar): Scalar[] =>
    texts.map((text) => (text === null ? null : read(text)));
  if (present.length && present.every((text) => PLAIN_INTEGER.test(text)))
    return { field: { name, type: 'INT64' }, values: convert(BigInt) };
  if (present.length && present.every(dateOf))
    return { field: { name, type: 'DATE' }, values: convert((text) => dateOf(text)!) };
  return { field: { name, type: 'STRING' }, values: texts };
}

/** A key that the files hold as a column themselves is left out. */
export function folderColumns(files: readonly FlatFile[], own: readonly Field[]): FileColumn[] {
  const keys = new Map<string, (string | null)[]>();
  files.forEach(({ folders }, file) => {
    for (const folder of folders) {
      const [, key, value] = /^([^=]+)=(.*)$/s.exec(folder) ?? [];
      if (key === undefined) continue;
      const name = unescapeName(key);
      if (!keys.has(name)) keys.set(name, new Array<string | null>(files.length).fill(null));
      keys.get(name)![file] = value === NULL_FOLDER ? null : unescapeName(value);
    }
  });
  const taken = new Set(own.map(({ name }) => name.toLowerCase()));
  return [...keys].flatMap(([name, texts]) => (taken.has(name.toLowerCase()) ? [] : [typedColumn(name, texts)]));
}

/** A name in lower case for a further column, with as many underscores as set it apart from the others. */
export const unusedName = (name: string, fields: readonly Field[]): string =>
  fields.some((field) => field.name.toLowerCase() === name) ? unusedName(`${name}_`, fields) : name;

const repeatValue = ({ field, values }: FileColumn, file: number, length: number): Vector =>
  takeVector(vectorOf(VECTOR_KIND[field.type], [values[file]]), new Int32Array(length), false);

/** The part of a reader that gives rows. It describes them as they are known at one moment. */
export type FileRows = Pick<FlatReader, 'fields' | 'sample' | 'native' | 'batches'>;

/** The same rows, with further columns after their own. */
export function withFileColumns(rows: FileRows, added: readonly FileColumn[]): FileRows {
  const { fields, native } = rows;
  const sample: Batch = {
    length: rows.sample.length,
    vectors: [...rows.sample.vectors, ...added.map((column) => repeatValue(column, 0, rows.sample.length))],
  };
  async function* batches(request: ReadRequest, task: Task): AsyncGenerator<FileBatch> {
    const columns = request.columns.filter((column) => column < fields.length);
    const predicate =
      request.predicate && mapTests(request.predicate, (test) => (test.column < fields.length ? test : undefined));
    for await (const batch of rows.batches({ ...request, columns, predicate }, task)) {
      const read = batch.vectors.values();
      const vectors = request.columns.map((column) =>
        column < fields.length
          ? read.next().value!
          : repeatValue(added[column - fields.length], batch.file, batch.length),
      );
      yield { ...batch, vectors };
    }
  }
  return { fields: [...fields, ...added.map(({ field }) => field)], sample, native, batches };
}
