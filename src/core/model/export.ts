// What an export is asked to do, and what it reports.
import { WRITE_OPTIONS } from './catalog';
import type { WriteOption } from './catalog';
import type { OptionValues } from './catalog-types';
import type { Verification } from './diff';
import { TidescopeError } from './errors';
import { usesFormulas } from './formulas';
import { isServer, takesWriteOption } from './kinds';
import type { Kind, TargetKind } from './kinds';
import type { Message } from './message';
import { copyMessages } from './messages/copy';
import { diffMessages } from './messages/diff';
import { formulaMessages } from './messages/formulas';
import { say } from './messages/files';
import type { ConnectionOptions, View } from './selection';
import { createNotice } from './task';
import type { Notice } from './task';

export { COMPRESSORS, CSV_DIALECTS, REPEAT_RULES, TSFILE_MODELS, WRITABLE_ENCODINGS } from './catalog';

export type TargetFormat = TargetKind;

/** The most files that one conversion writes to a folder. Each is open at once, with a buffer of its own. */
export const MAX_PARTS = 200;

/** The options that only some targets take are described in the catalog. */
export interface TargetRef extends OptionValues<typeof WRITE_OPTIONS> {
  /** A path or address. Its extension or scheme picks the format; without either it is a folder of TsFiles. */
  location: string;
  /** Replace an existing target. Without it that is an `exists` error. */
  force?: boolean;
  /** The name of a new table. */
  table?: string;
  /** Files in a folder, or connections to a server. */
  partitions?: number;
  connection?: ConnectionOptions;
  /** `sc://host:15002`, to convert on Spark. */
  spark?: string;
  /** Copies a whole server, or its backup, with its schema: to a folder or to a server. */
  allDatabases?: boolean;
  /** For a target that plans its writes: change nothing, and give the plan in the summary. */
  dryRun?: boolean;
  /** For a target that plans its writes: a flat file for the rows that it does not take. */
  refused?: string;
  /** Reads the target back afterwards, and compares it with what was exported. */
  verify?: boolean;
}

export interface PlanLine {
  /** An `error` is a cause for refusing the write. */
  level: 'info' | 'warning' | 'error';
  data: Message;
}

/** What a write would do. Series are grouped and counted, so the number of lines does not grow with them. */
export interface WritePlan {
  /** `partly` means that the write is refused unless there is a file for refused rows. */
  verdict: 'accepted' | 'partly' | 'refused';
  lines: PlanLine[];
}

export interface ExportSummary {
  format: TargetFormat;
  /** As the selection has them in its form. It is absent where a target of series could not count them. */
  rows?: number;
  /** For targets that store series. */
  points?: number;
  series?: number;
  /** Values replaced by a later one of the same series and time. */
  duplicates?: number;
  /** Points that a server did not take. `rows` then counts the rows that were read. */
  unwritten?: number;
  files?: number;
  bytes?: number;
  /** Only from a dry run, whose counts are of what would be written. */
  plan?: WritePlan;
  verification?: Verification;
}

/** Refuses what would reshape the data, or be carried out in parts, in a copy of all databases. */
export function requireWholeCopy({ sql, filters, selection }: View, target: TargetRef): void {
  const given = {
    sql: sql ?? filters?.[0],
    table: selection.table ?? target.table,
    unfold: selection.unfold,
    every: selection.every,
    model: target.model,
    spark: target.spark,
    refused: target.refused,
    'tsfile-version': target.tsfileVersion === 3 ? 3 : undefined,
  };
  const [flag] = Object.entries(given).find(([, value]) => value !== undefined) ?? [];
  if (flag) throw new TidescopeError('usage', copyMessages.notWithAll({ flag }));
  if (usesFormulas(selection)) throw new TidescopeError('usage', formulaMessages.notInWholeCopy());
}

/** Refuses to verify what writes nothing, or is not written by one engine from one view. */
export function requireVerifiable(target: TargetRef): void {
  const clashes = { 'dry-run': target.dryRun, 'all-databases': target.allDatabases, spark: target.spark };
  const [flag] = Object.entries(clashes).find(([, isGiven]) => isGiven) ?? [];
  if (flag) throw new TidescopeError('usage', diffMessages.verifyNotWith({ flag }));
}

/** A warning for each option that was given, but that means nothing to this kind of target, or whose value does not. */
export function ignoredOptionNotices(kind: Kind, target: Partial<TargetRef>): Notice[] {
  const flagIgnored = (flag: string): Message => say.optionIgnored({ flag, kind: kind.name });
  const messages = (Object.keys(WRITE_OPTIONS) as WriteOption[])
    .filter((option) => target[option] !== undefined && !takesWriteOption(kind, option, target[option]))
    .map((option) => {
      const { flag } = WRITE_OPTIONS[option];
      if (!kind.writeOptions?.includes(option)) return flagIgnored(flag);
      return say.valueIgnored({ flag, value: String(target[option]), kind: kind.name });
    });
  if (target.table !== undefined && !kind.storesSeries && !isServer(kind)) messages.push(flagIgnored('table'));
  if (target.force && isServer(kind) && target.refused === undefined) messages.push(flagIgnored('force'));
  return messages.map((message) => createNotice('warning', 'general', message));
}
