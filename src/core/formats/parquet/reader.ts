// Parquet files as rows, read in place through their storage.
import type { FileMetaData, RowGroup as StoredGroup } from 'hyparquet';
import type { Task } from '../../model/task';
import { nameOf } from '../../storage/locations';
import type { ReadableFile } from '../../storage/storage';
import { describeColumns } from '../columnar/columns';
import { joinFiles } from '../columnar/join-files';
import type { ColumnarFile, RowGroup } from '../columnar/join-files';
import { JSON_TYPE } from '../columnar/value-types';
import type { OpenReader } from '../flat-reader';
import { ChunkReader, readFlatColumn } from './column-chunk';
import { readFooter } from './footer';
import { chooseInt96Unit, int96Type } from './int96';
import { columnSql, nativeScan } from './native';
import type { NativeColumns } from './native';
import { LeafCursor, readNestedColumn } from './nested';
import { FIELDS_KEY, savedFields } from './saved-fields';
import { isNested, parseSchema } from './schema';
import type { Leaf, SchemaNode } from './schema';
import { mayMatch } from './statistics';
import type { ChunkOf } from './statistics';

interface ParquetFile extends ColumnarFile {
  native: NativeColumns;
}

/** The unit of INT96 for each leaf. The first file decides it for all, so that they have the same columns. */
type Int96Units = Map<number, Promise<'us' | 'ns'>>;

/** INT96 records neither a unit nor statistics, so its first page is looked at. */
async function probeInt96(
  file: ReadableFile,
  footer: FileMetaData,
  leaf: Leaf,
  at: number,
  task: Task,
): Promise<'us' | 'ns'> {
  const group = footer.row_groups.find(({ num_rows: rows }) => rows > 0n);
  const page = group && (await new ChunkReader(file, group.columns[at], leaf, task).nextPage());
  return typeof page === 'object' ? chooseInt96Unit(page.values) : 'us';
}

function rowGroupOf(file: ReadableFile, group: StoredGroup, columns: SchemaNode[], leaves: Leaf[]): RowGroup {
  const length = Number(group.num_rows);
  if (!(length >= 0) || group.columns.length !== leaves.length)
    throw new Error('a row group does not match the schema');
  function flatChunk(column: number): ReturnType<ChunkOf> {
    const [at] = columns[column].leaves;
    return isNested(columns[column]) ? undefined : { leaf: leaves[at], chunk: group.columns[at] };
  }
  function openChunk(at: number, task: Task): ChunkReader {
    const { node, type } = leaves[at];
    if (node.element.type !== 'INT96') return new ChunkReader(file, group.columns[at], leaves[at], task);
    const message = `The times in ${node.element.name} of ${nameOf(file.location)} are cut to microseconds: the first ones have no finer digits, but later ones do.`;
    const warn = (): void => task.notify({ level: 'warning', kind: 'precision', message });
    return new ChunkReader(file, group.columns[at], { node, type: int96Type(type.field.unit as 'us', warn) }, task);
  }
  return {
    length,
    mayMatch: (predicate) => mayMatch(predicate, length, flatChunk),
    openColumn(column, task) {
      const node = columns[column];
      if (isNested(node)) {
        const cursors = node.leaves.map((at) => [at, new LeafCursor(openChunk(at, task), leaves[at].type)] as const);
        return readNestedColumn(node, new Map(cursors));
      }
      const valueCount = Number(group.columns[node.leaves[0]].meta_data?.num_values ?? length);
      if (valueCount !== length) throw new Error(`a row group of ${length} rows has ${valueCount} values`);
      return readFlatColumn(openChunk(node.leaves[0], task));
    },
  };
}

async function openParquet(file: ReadableFile, int96Units: Int96Units, task: Task): Promise<ParquetFile> {
  const footer = await readFooter(file, task);
  const metadata = new Map(footer.key_value_metadata?.map(({ key, value }) => [key, value]));
  const { columns, leaves } = parseSchema(footer.schema, metadata.get('ARROW:schema'));
  const groups = footer.row_groups.map((group) => rowGroupOf(file, group, columns, leaves));
  for (const [at, leaf] of leaves.entries()) {
    if (leaf.node.element.type !== 'INT96') continue;
    if (!int96Units.has(at)) int96Units.set(at, probeInt96(file, footer, leaf, at, task));
    leaf.type = int96Type(await int96Units.get(at)!, () => {});
  }
  const flatLeaves = columns.map((node) => (isNested(node) ? undefined : leaves[node.leaves[0]]));
  const names = columns.map(({ element }) => element.name);
  const found = names.map((name, at) => ({ name, type: flatLeaves[at]?.type ?? JSON_TYPE }));
  const { fields, types, keyColumns } = describeColumns(found, metadata.get('pandas'), task);
  for (const [at, leaf] of flatLeaves.entries()) if (leaf) leaf.type = types[at];
  // DuckDB does not know Hadoop's LZ4, and would not say that a column is encrypted.
  const isReadable = (at: number): boolean =>
    footer.row_groups.every(
      ({ columns: chunks }) => !chunks[at].crypto_metadata && chunks[at].meta_data?.codec !== 'LZ4',
    );
  const sql = flatLeaves.map((leaf) => (leaf && isReadable(leaf.node.leaves[0]) ? columnSql(leaf) : undefined));
  return {
    fields: savedFields(metadata.get(FIELDS_KEY), fields) ?? fields,
    keyColumns,
    rowEstimate: groups.reduce((sum, { length }) => sum + length, 0),
    rowGroups: () => groups,
    native: { names, sql },
  };
}

export const openReader: OpenReader = async (storage, locations, _ref, task) => {
  const int96Units: Int96Units = new Map();
  const open = (file: ReadableFile): Promise<ParquetFile> => openParquet(file, int96Units, task);
  const { reader, files } = await joinFiles({ name: 'Parquet', open }, storage, locations, task);
  const columns = files.map(({ native }) => native);
  return { ...reader, native: storage.remote ? undefined : nativeScan(locations, columns) };
};
