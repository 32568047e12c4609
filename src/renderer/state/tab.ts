// A tab as plain data, and what follows from it.
import type { RangeText, Refinement, SavedTab } from '../../core/model/desktop';
import { isFirstFiles } from '../../core/model/first-files';
import { serverAt } from '../../core/model/kinds';
import type { SourceInfo } from '../../core/model/protocol';
import { isResampled } from '../../core/model/resampling';
import type { SourceRef, SqlQuery, View } from '../../core/model/selection';
import type { TimeRange } from '../../core/model/time';
import type { Field } from '../../core/model/types';
import { withoutVersion } from '../../core/model/version';
import { keyOf } from './key';

export interface Tab extends SavedTab {
  id: number;
  /** The query that was last run; `sqlText` is what the box holds. */
  sql?: SqlQuery;
  /** The columns of a result that are charted. */
  chartedColumns?: string[];
  /** What is shown in place of the rows and the chart. */
  panel?: 'inspector' | 'summary' | 'comparison';
  /** Set from when the user opens a source until it is wholly open, with the device that has been ticked for them. */
  fresh?: { device?: SourceInfo['firstDevice'] };
  /** What the data had before the query was run. While a result is shown, the tab's own are those of the result. */
  beneathResult?: Refinement & Pick<SavedTab, 'zoom'>;
  /** The views that Back and Forward lead to, each with the nearest last. */
  steps?: Record<Direction, Step[]>;
  /** The `run` of the last statement that was found to change data. */
  changingRun?: number;
}

export type Direction = 'back' | 'forward';

/** The parts of a tab that Back and Forward restore. */
export const STEP_PARTS = [
  'selection',
  'relativeRange',
  'filters',
  'sort',
  'zoom',
  'charted',
  'chartSetup',
  'guests',
  'sql',
  'chartedColumns',
  'beneathResult',
] as const;

export type Step = Pick<Tab, (typeof STEP_PARTS)[number]>;

export const viewOf = ({ source, selection, sql, filters, sort }: Tab): View => ({
  source,
  selection,
  sql,
  filters,
  sort,
});

/** Whether a view has only the rows that are shown while its source is still being opened or read. */
export const isPreliminary = (view: View): boolean => Boolean(view.firstRows) || isFirstFiles(view.source);

/** Such statements are kept out of the history and the settings. */
export const mentionsPassword = (sql: string): boolean =>
  /\b(?:(?:create|alter)\s*user|password|passwd|identified\s+by)\b|\b(?:login|changePwd|resetPwd)\s*\(/i.test(sql);

export const isRefined = ({ filters, sort }: Refinement): boolean => Boolean(filters?.length || sort);

/** The changes that put a result's filters and order away, and bring back those of the data. */
function leaveResult({ sql, filters, sort, beneathResult: data }: Tab): Partial<Tab> {
  const isKept = sql && isRefined({ filters, sort }) && !mentionsPassword(sql.text);
  return {
    filters: data?.filters,
    sort: data?.sort,
    zoom: data?.zoom,
    beneathResult: undefined,
    lastResult: isKept ? { text: sql.text, filters, sort } : undefined,
  };
}

function enterResult({ filters, sort, zoom, lastResult }: Tab, { text }: SqlQuery): Partial<Tab> {
  const own = lastResult?.text === text ? lastResult : undefined;
  return { filters: own?.filters, sort: own?.sort, zoom: undefined, beneathResult: { filters, sort, zoom } };
}

/** A query is not run again by a restart, so the tab is stored as it would be with its result closed. */
export function savedTab(whole: Tab): SavedTab {
  const closed = whole.sql ? { ...whole, ...leaveResult(whole) } : whole;
  const { id, sql, chartedColumns, panel, fresh, beneathResult, steps, changingRun, ...tab } = closed;
  return {
    ...tab,
    source: withoutVersion(tab.source),
    sqlText: mentionsPassword(tab.sqlText ?? '') ? undefined : tab.sqlText,
  };
}

/** Leaves out the ends that are absent. Undefined if both are. */
export const rangeText = (from: string | undefined, to: string | undefined): RangeText | undefined =>
  (from ?? to) === undefined ? undefined : { from, to };

const timesKey = ({ selection: { from, to, table }, source }: Tab): string =>
  keyOf([from, to, table, source.flat?.inSeconds]);

/** What else must change when `tab` becomes `next`. */
function consequences(tab: Tab, next: Tab): Partial<Tab> {
  const textOf = (end: 'from' | 'to'): string | undefined =>
    next.selection[end] === tab.selection[end] ? tab.relativeRange?.[end] : undefined;
  const hasOtherTimes = timesKey(next) !== timesKey(tab);
  return {
    relativeRange: rangeText(textOf('from'), textOf('to')),
    ...(tab.sql && next.sql && next.sql.run !== tab.sql.run && { zoom: undefined }),
    ...(!tab.sql && next.sql && enterResult(tab, next.sql)),
    ...(tab.sql && !next.sql && leaveResult(tab)),
    ...(hasOtherTimes && { zoom: undefined }),
    ...(hasOtherTimes && tab.sql && next.sql && { beneathResult: { ...tab.beneathResult, zoom: undefined } }),
  };
}

/**
 * Applies changes with their consequences, where they do not say otherwise: an end of the range that is given another
 * time is no longer relative, a zoom ends with the times that it was part of, and a result has its own filters.
 */
export function changedTab(tab: Tab, changes: Partial<Tab>): Tab {
  const next = { ...tab, ...consequences(tab, { ...tab, ...changes }), ...changes };
  // Agreeing to a statement that changes data covers one run: any other view of it must be asked about again.
  const newView = ['source', 'selection', 'filters', 'sort'].some((part) => part in changes);
  return newView && next.sql?.confirmed ? { ...next, sql: { ...next.sql, confirmed: undefined } } : next;
}

export const isDatabase = ({ locations }: Pick<SourceRef, 'locations'>): boolean =>
  serverAt(locations[0], 'database') !== undefined;

export const baseName = (location: string): string => location.split(/[/\\]/).findLast(Boolean) ?? location;

export function titleOf({ locations }: SourceRef): string {
  return baseName(locations[0]) + (locations.length > 1 ? ` +${locations.length - 1}` : '');
}

/** The title as a plain identifier, for SQL and for file names. */
export function stemOf({ locations }: SourceRef): string {
  const stem = baseName(locations[0])
    .replace(/\.[a-z]+(?:\.gz)?$/i, '')
    .replace(/[^\p{L}\p{N}]+/gu, '_')
    .replace(/^_|_$/g, '');
  return /^\p{L}/u.test(stem) ? stem : `t${stem && '_'}${stem}`;
}

/** The name by which SQL knows each tab. */
export function sqlNames(tabs: readonly Tab[]): Map<number, string> {
  const taken = new Set(['tsfile_table']);
  return new Map(
    tabs.map(({ id, source }) => {
      let name = stemOf(source);
      for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `${stemOf(source)}_${copy}`;
      taken.add(name.toLowerCase());
      return [id, name];
    }),
  );
}

/** The other tabs that the text names. */
export function joinsOf(text: string, tab: Tab, tabs: readonly Tab[]): SqlQuery['joins'] {
  const words = new Set(text.toLowerCase().split(/[^\p{L}\p{N}_]+/u));
  const names = sqlNames(tabs);
  const joins = tabs
    .filter(({ id }) => id !== tab.id && words.has(names.get(id)!.toLowerCase()))
    .map(({ id, source, selection }) => ({ name: names.get(id)!, source, selection }));
  return joins.length ? joins : undefined;
}

/** What narrows a view to a range of its chart. A result, or a resampled selection, is filtered: narrowing its input would change its values. */
export function narrowToZoom(view: View, fields: readonly Field[], { from, to }: TimeRange): Partial<View> {
  const column = fields.find(({ role }) => role === 'time')?.name;
  if (!(view.sql ?? isResampled(view.selection)) || column === undefined) {
    const { selection } = view;
    const start = selection.from !== undefined && BigInt(selection.from) > from ? selection.from : String(from);
    const end = selection.to !== undefined && BigInt(selection.to) < to ? selection.to : String(to);
    return { selection: { ...selection, from: start, to: end } };
  }
  const bounds = [
    { column, operator: '>=', value: String(from) },
    { column, operator: '<=', value: String(to) },
  ] as const;
  return { filters: [...(view.filters ?? []), ...bounds] };
}
