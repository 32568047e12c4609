// How a target's name, its format and its options follow each other.
import { WRITE_OPTIONS } from '../../core/model/catalog';
import type { WriteOption } from '../../core/model/catalog';
import type { OptionEntry } from '../../core/model/catalog-types';
import type { Settings } from '../../core/model/desktop';
import type { TargetFormat, TargetRef } from '../../core/model/export';
import {
  isServer,
  kindNamed,
  matchExtension,
  takesWriteOption,
  targetServerAt,
  withoutLastSeparator,
  writtenFormatAt,
} from '../../core/model/kinds';

const OPTIONS = Object.entries<OptionEntry>(WRITE_OPTIONS);

/** The options as a new form has them. A remembered value counts only if it is still one of the choices. */
export function initialOptions(remembered: Settings['exportOptions'] = {}): Partial<TargetRef> {
  const initialValue = (name: string, { field, choices }: OptionEntry): unknown =>
    field?.isRemembered && choices?.includes(remembered[name]) ? remembered[name] : field?.initial;
  return Object.fromEntries(OPTIONS.map(([name, option]) => [name, initialValue(name, option)]));
}

export function optionsToRemember(draft: TargetRef): Settings['exportOptions'] {
  const names = OPTIONS.filter(([, { field }]) => field?.isRemembered).map(([name]) => name as WriteOption);
  return Object.fromEntries(names.map((name) => [name, draft[name] as string | number]));
}

/** A value that means nothing to the format gives way to the one that a new form has. */
export const valueFor = (format: TargetFormat, name: WriteOption, draft: TargetRef): TargetRef[WriteOption] =>
  takesWriteOption(kindNamed(format), name, draft[name]) ? draft[name] : initialOptions()[name];

export function formatOf(location: string): TargetFormat | undefined {
  return (targetServerAt(location) ?? writtenFormatAt(location.trim()))?.kind as TargetFormat | undefined;
}

export function withoutExtension(location: string): string {
  const extension = matchExtension(location, writtenFormatAt(location)?.extensions ?? []);
  return extension ? withoutLastSeparator(location).slice(0, -extension.length - 1) : location;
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
  const { writeOptions = [], storesSeries, plansWrites } = kindNamed(format);
  const { connection, spark, partitions } = draft;
  const options = Object.fromEntries(writeOptions.map((name) => [name, valueFor(format, name, draft)]));
  const table = (draft.model === 'table' && draft.table?.trim()) || undefined;
  const location = locationFor(draft.location, format, partitions);
  // The export stops at repeats, so that the user can be asked. Each task of a cluster sees only its own rows.
  const onRepeat = spark ? undefined : 'fail';
  // The plan is shown first. On a cluster each task makes its own, and so there is none to show.
  const plan = plansWrites && !spark && { dryRun: true };
  const verify = (draft.verify && !spark) || undefined;
  return {
    location,
    connection,
    spark,
    verify,
    ...options,
    ...plan,
    ...(storesSeries && { table, partitions, onRepeat }),
  };
}
