// What a file's schema and metadata say about its columns: their names, which is the time, and which are keys.
import { say } from '../../model/messages/columnar';
import { createNotice } from '../../model/task';
import type { Task } from '../../model/task';
import type { Field } from '../../model/types';
import { distinctNames } from '../../sql/names';
import { timestampType } from './value-types';
import type { ValueType } from './value-types';

export interface Column {
  name: string;
  type: ValueType;
}

export interface Described {
  fields: Field[];
  /** The columns' types, in which a duration or a time of day that is the rows' time has become a timestamp. */
  types: ValueType[];
  keyColumns?: number[];
}

const TIME_NAME = /^(time|timestamp|ts|t|elapsed|elapsed_time|time_of_day)$/i;
const UNNAMED_LEVEL = /^__index_level_\d+__$/;

/** Metadata that is not a JSON object or array counts as absent. */
export function parseNote<Note>(json: string | undefined): Partial<Note> {
  try {
    const note: unknown = JSON.parse(json ?? '{}');
    return typeof note === 'object' && note !== null ? note : {};
  } catch {
    return {};
  }
}

/** Another program may have changed a column and kept its metadata, so a saved type counts only where it still fits. */
export const fitsSavedType = (saved: Partial<Field>, found: Field): boolean =>
  saved.type === found.type ||
  (saved.type === 'TIMESTAMP' && found.type === 'INT64') ||
  (saved.type === 'TEXT' && found.type === 'STRING');

/** The columns in which pandas stored its index. A range index is only described there, and has no column. */
function indexLevels(columns: readonly Column[], pandasJson: string | undefined): number[] {
  const names = parseNote<{ index_columns: unknown }>(pandasJson).index_columns;
  if (!Array.isArray(names)) return [];
  return names.map((level) => columns.findIndex(({ name }) => name === level)).filter((column) => column >= 0);
}

/** A duration or a time of day is the rows' time if it is an index level or is named so, and nothing else tells the time. */
function elapsedTimeColumn(columns: readonly Column[], levels: readonly number[]): number {
  if (columns.some(({ type }) => type.field.type === 'TIMESTAMP')) return -1;
  const hasDates = columns.some(({ type }) => type.field.type === 'DATE');
  return columns.findIndex(
    ({ name, type: { elapsed } }, at) =>
      elapsed && !(elapsed.isTimeOfDay && hasDates) && (levels.includes(at) || TIME_NAME.test(name)),
  );
}

export function describeColumns(columns: readonly Column[], pandasJson: string | undefined, task: Task): Described {
  const levels = indexLevels(columns, pandasJson);
  const elapsed = elapsedTimeColumn(columns, levels);
  const types = columns.map(({ type }, at) => (at === elapsed ? timestampType(type.elapsed!.unit, false) : type));
  const names = distinctNames(columns.map(({ name }, at) => name || `C${at}`));
  const fields = types.map(({ field }, at): Field => ({ name: names[at], ...field }));
  for (const [at, { remark }] of types.entries())
    if (remark) task.notify(createNotice('info', 'types', say.aboutColumn({ column: names[at], remark })));

  const isUnnamed = (level: number): boolean => UNNAMED_LEVEL.test(names[level]);
  const time = levels.find((level) => fields[level].type === 'TIMESTAMP');
  if (time !== undefined && isUnnamed(time)) fields[time].role = 'time';
  // What is left of the row numbers after a filter or a sort is stored too, and identifies nothing.
  const isRowNumber = levels.length === 1 && isUnnamed(levels[0]) && /^INT/.test(fields[levels[0]].type);
  return { fields, types, keyColumns: levels.length > 0 && !isRowNumber ? levels : undefined };
}
