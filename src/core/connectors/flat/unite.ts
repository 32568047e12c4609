// Files whose columns differ, as one run of rows that has all their columns.
import type { FileBatch, FlatReader, ReadRequest } from '../../formats/flat-reader';
import { tableDevice } from '../../model/device-rows';
import { groupBy } from '../../model/lists';
import type { Task } from '../../model/task';
import { typedName, VECTOR_KIND, widenAll, withoutValueUnit } from '../../model/types';
import type { Field } from '../../model/types';
import { nullVector } from '../../model/vector';
import type { Batch, Vector } from '../../model/vector';
import { widenVector } from '../../model/vector-ops';
import { nameOf } from '../../storage/locations';
import { RowGrouper } from '../../table/rows/devices';
import type { DeviceRule, SeriesColumn, Share, TableColumns } from '../../table/rows/devices';
import type { SavedRows } from '../../table/rows/saved-rows';
import { unusedName, withFileColumns } from './file-columns';
import type { FileRows } from './file-columns';
import type { FlatPart } from './part';

interface United extends FileRows {
  /** For each file, where each of its columns is among the united ones. */
  positions: number[][];
}

/** Columns are one if they have the same name, type and role. So are all columns that hold the rows' time. */
const identityOf = ({ name, type, unit, zoneless, scale, role }: Field): string =>
  JSON.stringify([role === 'time' ? '' : name, type, unit, zoneless, scale, role]);

/** A name that several columns have gets its type after it. */
function withDistinctNames(fields: readonly Field[]): Field[] {
  const uses = new Map<string, number>();
  for (const { name } of fields) uses.set(name, (uses.get(name) ?? 0) + 1);
  const taken = new Set<string>();
  return fields.map((field) => {
    let name = uses.get(field.name)! > 1 && !field.role ? typedName(field.name, field.type) : field.name;
    while (taken.has(name)) name = typedName(name, field.type);
    taken.add(name);
    return { ...field, name };
  });
}

function uniteRows(inputs: readonly FileRows[]): United {
  const known = new Map<string, number>();
  const fields: Field[] = [];
  const positions = inputs.map((input) =>
    input.fields.map((field) => {
      if (!known.has(identityOf(field))) known.set(identityOf(field), fields.push(field) - 1);
      const position = known.get(identityOf(field))!;
      if (fields[position].valueUnit !== field.valueUnit) fields[position] = withoutValueUnit(fields[position]);
      return position;
    }),
  );
  const spread = (batch: Batch, has: readonly number[], wanted: readonly number[]): Vector[] => {
    const vectors = new Map(has.map((column, at) => [column, batch.vectors[at]]));
    return wanted.map((column) => vectors.get(column) ?? nullVector(VECTOR_KIND[fields[column].type], batch.length));
  };
  async function* batches({ columns }: ReadRequest, task: Task): AsyncGenerator<FileBatch> {
    let startRow = 0;
    for (const [file, input] of inputs.entries()) {
      const own = new Map(positions[file].map((column, at) => [column, at]));
      const has = columns.filter((column) => own.has(column));
      for await (const batch of input.batches({ columns: has.map((column) => own.get(column)!) }, task)) {
        yield { ...batch, vectors: spread(batch, has, columns), file, startRow };
        startRow += batch.length;
      }
    }
  }
  const { sample } = inputs[0];
  const united = { length: sample.length, vectors: spread(sample, positions[0], [...fields.keys()]) };
  return { fields: withDistinctNames(fields), sample: united, batches, positions };
}

/** Where pieces give one name types that a wider one holds exactly, they all get that one. */
function withWidestTypes(inputs: readonly FileRows[]): FileRows[] {
  const byName = groupBy(
    inputs.flatMap(({ fields }) => fields),
    ({ name }) => name,
  );
  const widest = new Map([...byName].map(([name, all]) => [name, widenAll(all.map(({ type }) => type))]));
  return inputs.map((input) => {
    const fields = input.fields.map((field) => ({ ...field, type: widest.get(field.name)!.get(field.type)! }));
    const widenBatch = <Rows extends Batch>(batch: Rows, columns: readonly number[]): Rows => ({
      ...batch,
      vectors: batch.vectors.map((vector, at) => widenVector(vector, VECTOR_KIND[fields[columns[at]].type])),
    });
    async function* batches(request: ReadRequest, task: Task): AsyncGenerator<FileBatch> {
      for await (const batch of input.batches(request, task)) yield widenBatch(batch, request.columns);
    }
    return { fields, sample: widenBatch(input.sample, [...fields.keys()]), batches };
  });
}

const sumEstimates = (readers: readonly FlatReader[]): number | undefined =>
  readers.reduce((sum, { rowEstimate = 0 }) => sum + rowEstimate, 0) || undefined;

/** The pieces of one table, which has gained or lost columns. Their types must be final. The caller closes them. */
export function uniteReaders(readers: readonly FlatReader[]): FlatReader {
  const { fields, sample, batches } = uniteRows(withWidestTypes(readers));
  const [{ unit, zone, isElapsed, tableName, keyColumns, isColumnar }] = readers;
  const head = {
    fields,
    sample,
    unit,
    zone,
    isElapsed,
    tableName,
    keyColumns,
    isColumnar,
    rowEstimate: sumEstimates(readers),
  };
  return { ...head, canSeek: false, batches, close: async () => {} };
}

/** Tables of one name are one table, with the tags and fields of them all. */
function uniteTables(tables: readonly TableColumns[]): Map<string, TableColumns> {
  const united = new Map<string, TableColumns>();
  for (const { name, tags, fields } of tables) {
    const known = united.get(name) ?? { tags: [], fields: [] };
    united.set(name, { name, tags: [...new Set([...known.tags, ...tags])], fields: [...known.fields, ...fields] });
  }
  return united;
}

/** Each file has the devices that it would have if it were opened alone. `fileColumn` says which file a row is from. */
function uniteRules(
  rules: readonly DeviceRule[],
  positions: number[][],
  fileColumn: number,
  names: string[],
): DeviceRule {
  const move = (series: readonly SeriesColumn[], file: number): SeriesColumn[] =>
    series.map(({ name, column }) => ({ name, column: positions[file][column] }));
  const ownLabels = rules.map((rule, file) => rule.labelColumns.map((column) => positions[file][column]));
  const labelColumns = [fileColumn, ...new Set(ownLabels.flat())];
  const tables = uniteTables(
    rules.flatMap((rule, file) => rule.tables.map((table) => ({ ...table, fields: move(table.fields, file) }))),
  );
  const sharesOf = (labels: (string | null)[]): Share[] => {
    const file = names.indexOf(labels[0]!);
    const own = ownLabels[file].map((column) => labels[labelColumns.indexOf(column)]);
    return rules[file].sharesOf(own).map((share) => {
      const moved = { ...share, series: move(share.series, file) };
      if (!share.device.table) return moved;
      const { name, tags: ownTags } = rules[file].tables[0];
      const tags = tables.get(name)!.tags.map((tag) => own[ownTags.indexOf(tag)] ?? null);
      return { ...moved, device: tableDevice(name, tags) };
    });
  };
  return { labelColumns, tables: [...tables.values()], sharesOf };
}

/** Files that are each about devices of their own. Each part is one file, has a time, and has been read through. */
export function uniteParts(
  parts: readonly FlatPart[],
  clock: SavedRows['clock'],
): { rows: SavedRows; grouper: RowGrouper } {
  const all = parts.map((part) => part.rows());
  const united = uniteRows(all.map(({ fields, sample, read }) => ({ fields, sample, batches: read })));
  const names = parts.map(({ files: [{ folders, location }] }) => [...folders, nameOf(location)].join('/'));
  const name = unusedName('file', united.fields);
  const { fields, batches } = withFileColumns(united, [
    { field: { name, type: 'STRING', role: 'tag' }, values: names },
  ]);
  const rules = parts.map((part, at) => part.grouperOf(all[at]).rule);
  const rows = {
    fields,
    timeColumn: united.positions[0][all[0].timeColumn],
    clock,
    rowEstimate: sumEstimates(parts.map(({ reader }) => reader)),
    canSeek: false,
    read: batches,
  };
  return { rows, grouper: new RowGrouper(fields, uniteRules(rules, united.positions, fields.length - 1, names)) };
}
