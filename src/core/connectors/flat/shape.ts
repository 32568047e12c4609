// Decides which of a flat file's columns hold its time and say which device a row is about.
import type { FlatReader } from '../../formats/flat-reader';
import { quoteLevel } from '../../model/paths';
import type { SourceRef } from '../../model/selection';
import { isText } from '../../model/types';
import type { Field } from '../../model/types';
import type { Batch } from '../../model/vector';
import { deviceColumnByName, requireColumn, timeColumnsByName } from '../../table/roles';
import type { Evidence } from './evidence';
import { unusedName } from './file-columns';
import type { FileColumn } from './file-columns';
import { FileComparison, namingsOf } from './file-devices';
import type { FlatFile } from './files';
import { findTags } from './find-tags';
import { findCandidates } from './label-columns';
import type { Candidate } from './label-columns';

/** Evidence has this many columns of values, which tell a copy of a row from another row. */
const COMPARED_READINGS = 8;

export interface Shape {
  /** -1 when the rows have no time. */
  time: number;
  /** The column of whole device paths, or else those of tags. */
  device?: number;
  tags: number[];
  tagsGuessed?: boolean;
  /** Set where neither the user nor the file has said which the devices are. */
  isOpen?: boolean;
  /** Where files are devices: the column that names them, which comes after all the others. */
  fileColumn?: FileColumn;
}

export const labelsOf = ({ device, tags }: Shape): number[] => (device === undefined ? tags : [device]);

export function findTime(fields: readonly Field[], given: string | undefined): number {
  const names = fields.map(({ name }) => name);
  const marked = fields.findIndex(({ role }) => role === 'time');
  if (given !== undefined && names[marked] !== given) {
    // A CSV reader may have joined the named column with the date before it.
    const wasJoined = marked >= 0 && !names.some((name) => name.toLowerCase() === given.toLowerCase());
    return wasJoined ? marked : requireColumn(names, given);
  }
  const named = timeColumnsByName(names).find(
    (column) => /^(TIMESTAMP|DATE|INT64|INT32)$/.test(fields[column].type) && names[column].length > 1,
  );
  return marked >= 0 ? marked : (named ?? fields.findIndex(({ type, unit }) => type === 'TIMESTAMP' && unit));
}

/** What the user, the file's own notes and the names of its columns say. `fields` include those of its folders. */
export function declaredShape(reader: FlatReader, fields: readonly Field[], ref: SourceRef): Shape {
  const names = fields.map(({ name }) => name);
  const time = findTime(ref.timeColumn === undefined ? reader.fields : fields, ref.timeColumn);
  if (time < 0) return { time, tags: [] };
  if (ref.deviceColumns) {
    const columns = ref.deviceColumns.map((name) => requireColumn(names, name));
    return columns.length === 1 ? { time, device: columns[0], tags: [] } : { time, tags: columns };
  }
  const tags = fields.flatMap(({ role }, column) => (role === 'tag' ? [column] : []));
  if (tags.length || reader.tableName !== undefined || fields.some(({ series }) => series)) return { time, tags };
  const marked = fields.findIndex(({ role }) => role === 'device');
  // The only column beside the time holds values, whatever it is called.
  const named = fields.length > 2 ? deviceColumnByName(names) : undefined;
  return { time, device: marked >= 0 ? marked : named, tags: [], isOpen: true };
}

/** What may still turn out to be a label, and what evidence is needed to tell. */
export interface OpenQuestion {
  candidates: Candidate[];
  leading: number[];
  readings: number[];
  columns: number[];
}

export function openQuestion(
  shape: Shape,
  fields: readonly Field[],
  sample: Batch,
  keys: readonly number[],
): OpenQuestion {
  const labels = labelsOf(shape);
  const free = [...fields.keys()].filter((column) => column !== shape.time && !labels.includes(column));
  const candidates = shape.isOpen ? findCandidates(fields, sample, free, keys) : [];
  const firstValue = free.find((column) => !isText(fields[column].type)) ?? fields.length - 1;
  const own = free.filter((column) => !keys.includes(column));
  const others = own.filter((column) => !candidates.some((candidate) => candidate.column === column));
  const readings = (others.length ? others : own).slice(0, COMPARED_READINGS);
  const columns = [...new Set([...labels, ...candidates.map(({ column }) => column), ...readings])];
  return { candidates, leading: free.filter((column) => column < firstValue), readings, columns };
}

/** The same shape if no further column tells rows apart. */
export function withFoundTags(shape: Shape, evidence: Evidence, { candidates, leading }: OpenQuestion): Shape {
  const labels = labelsOf(shape);
  const tags = candidates.length ? findTags(evidence, { labels, candidates, leading }) : labels;
  return tags.length === labels.length ? shape : { ...shape, device: undefined, tags, tagsGuessed: true };
}

export interface Folder {
  files: readonly FlatFile[];
  fields: readonly Field[];
  /** The columns that its `key=value` folders give, by their positions among the fields. */
  partitions: ReadonlyMap<number, FileColumn>;
}

/** The same shape if the files are not different devices. */
export function withFileDevices(shape: Shape, evidence: Evidence, readings: readonly number[], folder: Folder): Shape {
  const { files, fields, partitions } = folder;
  const labels = labelsOf(shape);
  const ownLabels = labels.filter((column) => !partitions.has(column));
  const comparison = new FileComparison(evidence, files, ownLabels, readings);
  const namesBy = (columns: readonly number[], names?: string[]): string[] =>
    files.map((_, file) =>
      JSON.stringify([names?.[file], ...columns.map((at) => String(partitions.get(at)?.values[file]))]),
    );
  if (comparison.agreeWithin(namesBy(labels))) return shape;

  const keys = [...partitions.keys()].filter((column) => !labels.includes(column));
  const enough = [...keys.map((key) => [key]), keys].find((more) =>
    comparison.agreeWithin(namesBy([...labels, ...more])),
  );
  if (enough)
    return { ...shape, device: undefined, tags: [...labels, ...enough].sort((a, b) => a - b), tagsGuessed: true };

  const names = namingsOf(files).find((naming) => comparison.agreeWithin(namesBy(labels, naming)));
  if (!names) return shape;
  const name = unusedName(labels.length ? 'file' : 'device_name', fields);
  const values = labels.length ? names : names.map((each) => `root.${quoteLevel(each)}`);
  const fileColumn = { field: { name, type: 'STRING' }, values } as const;
  return labels.length
    ? { ...shape, device: undefined, tags: [...labels, fields.length], fileColumn }
    : { ...shape, device: fields.length, fileColumn };
}
