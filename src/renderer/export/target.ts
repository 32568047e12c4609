// How a target's name, its format and its options follow each other.
import { WRITE_OPTIONS } from '../../core/model/catalog';
import type { OptionEntry } from '../../core/model/catalog-types';
import type { TargetFormat, TargetRef } from '../../core/model/export';
import { isServer, kindNamed, matchExtension, targetServerAt, writtenFormatAt } from '../../core/model/kinds';

/** The options as a new form has them. */
export const INITIAL_OPTIONS: Partial<TargetRef> = Object.fromEntries(
  Object.entries<OptionEntry>(WRITE_OPTIONS).map(([name, { field }]) => [name, field?.initial]),
);

export function formatOf(location: string): TargetFormat | undefined {
  return (targetServerAt(location) ?? writtenFormatAt(location.trim()))?.kind as TargetFormat | undefined;
}

function withoutExtension(location: string): string {
  const extension = matchExtension(location, writtenFormatAt(location)?.extensions ?? []);
  return extension ? location.replace(/\/+$/, '').slice(0, -extension.length - 1) : location;
}

/** A name keeps any extension of its format. Several files of series go in a folder, which has no extension. */
export function locationFor(typed: string, format: TargetFormat, partitions = 1): string {
  const kind = kindNamed(format);
  const location = typed.trim();
  if (isServer(kind)) return location;
  if (kind.storesSeries && partitions > 1) return withoutExtension(location);
  return formatOf(location) === format ? location : `${withoutExtension(location)}.${kind.extensions[0]}`;
}

/** Only the options that the format has. */
export function targetOf(format: TargetFormat, draft: TargetRef): TargetRef {
  const { writeOptions = [], storesSeries } = kindNamed(format);
  const { connection, spark, partitions } = draft;
  const options = Object.fromEntries(writeOptions.map((name) => [name, draft[name]]));
  const table = (draft.model === 'table' && draft.table?.trim()) || undefined;
  const location = locationFor(draft.location, format, partitions);
  // The export stops at repeats, so that the user can be asked. Each task of a cluster sees only its own rows.
  const onRepeat = spark ? undefined : 'fail';
  return { location, connection, spark, ...options, ...(storesSeries && { table, partitions, onRepeat }) };
}
