// Parquet files as rows, read in place through their storage.
import type { FileMetaData, RowGroup as StoredGroup } from 'hyparquet';
import { TidescopeError } from '../../model/errors';
import { say } from '../../model/messages/columnar';
import { createNotice } from '../../model/task';
import type { Task } from '../../model/task';
import { nameOf } from '../../storage/locations';
import type { ReadableFile } from '../../storage/storage';
import { describeColumns } from '../columnar/columns';
import { joinFiles } from '../columnar/join-files';
import type { ColumnarFile, RowGroup } from '../columnar/join-files';
import type { OpenReader } from '../flat-reader';
import { Unsound } from '../columnar/unsound';
import { ChunkReader, readFlatColumn } from './column-chunk';
import { readFooter } from './footer';
import { chooseInt96Unit, int96Type } from './int96';
import { columnSql, isReadableByDuckDb, nativeScan } from './native';
import type { NativeColumns } from './native';
import { LeafCursor, readNestedColumn } from './nested';
import { FIELDS_KEY, savedFields } from './saved-fields';
import { isNested, nestedType, parseSchema } from './schema';
import type { Leaf, SchemaNode } from './schema';
import { mayMatch } from './statistics';
import type { ChunkOf } from './statistics';

interface ParquetFile extends ColumnarFile {
  native: NativeColumns;
}

interface StoredFile {
  file: ReadableFile;
  footer: FileMetaData;
  metadata: Map<string, string | undefined>;
  columns: SchemaNode[];
  leaves: Leaf[];
}

function rowGroupOf(file: ReadableFile, group: StoredGroup, columns: SchemaNode[], leaves: Leaf[]): RowGroup {
  const length = Number(group.num_rows);
  if (!(length >= 0) || group.columns.length !== leaves.length) throw new Unsound(say.groupUnlikeSchema());
  function flatChunk(column: number): ReturnType<ChunkOf> {
    const [at] = columns[column].leaves;
    return isNested(columns[column]) ? undefined : { leaf: leaves[at], chunk: group.columns[at] };
  }
  function openChunk(at: number, task: Task): ChunkReader {
    const { node, type } = leaves[at];
    if (node.element.type !== 'INT96') return new ChunkReader(file, group.columns[at], leaves[at], task);
    const message = say.cutToMicroseconds({ column: node.element.name, name: nameOf(file.location) });
    const warn = (): void => task.notify(createNotice('warning', 'precision', message));
    return new ChunkReader(file, group.columns[at], { node, type: int96Type(type.field.unit as 'us', warn) }, task);
  }
  return {
    length,
    byteLength: Number(group.total_byte_size ?? 0),
    mayMatch: (predicate) => mayMatch(predicate, length, flatChunk),
    openColumn(column, task) {
      const node = columns[column];
      if (isNested(node)) {
        const cursors = node.leaves.map((at) => [at, new LeafCursor(openChunk(at, task), leaves[at].type)] as const);
        return readNestedColumn(node, new Map(cursors));
      }
      const valueCount = Number(group.columns[node.leaves[0]].meta_data?.num_values ?? length);
      if (valueCount !== length) throw new Unsound(say.wrongValueCount({ rows: length, values: valueCount }));
      return readFlatColumn(openChunk(node.leaves[0], task));
    },
  };
}

async function openParquet(file: ReadableFile, task: Task): Promise<StoredFile> {
  const footer = await readFooter(file, task);
  const metadata = new Map(footer.key_value_metadata?.map(({ key, value }) => [key, value]));
  return { file, footer, metadata, ...parseSchema(footer.schema, metadata.get('ARROW:schema')) };
}

/** Gives each INT96 leaf one unit for all the files, so that they have the same columns. */
async function settleInt96(files: readonly StoredFile[], task: Task): Promise<void> {
  const hasInt96 = ({ leaves }: StoredFile, at: number): boolean => leaves[at]?.node.element.type === 'INT96';
  function* chunksOf(at: number, owners: StoredFile[]): Generator<ChunkReader> {
    for (const { file, footer, leaves } of owners)
      for (const group of footer.row_groups) yield new ChunkReader(file, group.columns[at], leaves[at], task);
  }
  for (const at of new Set(files.flatMap((file) => [...file.leaves.keys()].filter((at) => hasInt96(file, at))))) {
    const owners = files.filter((file) => hasInt96(file, at));
    // Damage is reported, with the names of its file and column, when the rows are read.
    const unit = await chooseInt96Unit(chunksOf(at, owners)).catch((cause) => {
      if (cause instanceof TidescopeError && cause.code !== 'unsupported') throw cause;
      return 'us' as const;
    });
    for (const { leaves } of owners) leaves[at].type = int96Type(unit, () => {});
  }
}

function describeParquet({ file, footer, metadata, columns, leaves }: StoredFile, task: Task): ParquetFile {
  const groups = footer.row_groups.map((group) => rowGroupOf(file, group, columns, leaves));
  const flatLeaves = columns.map((node) => (isNested(node) ? undefined : leaves[node.leaves[0]]));
  const elements = columns.map(({ element }) => element);
  const found = elements.map((element, at) => ({
    name: element.name,
    type: flatLeaves[at]?.type ?? nestedType(element),
  }));
  const { fields, types, keyColumns } = describeColumns(found, metadata.get('pandas'), task);
  for (const [at, leaf] of flatLeaves.entries()) if (leaf) leaf.type = types[at];
  const isReadable = (at: number): boolean => footer.row_groups.every((group) => isReadableByDuckDb(group.columns[at]));
  const sql = flatLeaves.map((leaf) => (leaf && isReadable(leaf.node.leaves[0]) ? columnSql(leaf) : undefined));
  return {
    fields: savedFields(metadata.get(FIELDS_KEY), fields) ?? fields,
    keyColumns,
    rowEstimate: groups.reduce((sum, { length }) => sum + length, 0),
    rowGroups: () => groups,
    native: { elements, sql },
  };
}

export const openReader: OpenReader = async (storage, locations, _ref, task) => {
  const format = { name: 'Parquet', open: openParquet, settle: settleInt96, describe: describeParquet } as const;
  const { reader, files } = await joinFiles(format, storage, locations, task);
  const columns = files.map(({ native }) => native);
  return { ...reader, native: storage.remote ? undefined : nativeScan(locations, columns) };
};
