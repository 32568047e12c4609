// A tab as plain data, and what follows from it.
import type { SavedTab } from '../../core/model/desktop';
import type { SourceRef, SqlQuery, View } from '../../core/model/selection';
import type { TimeRange } from '../../core/model/time';
import type { Field } from '../../core/model/types';

export interface Tab extends SavedTab {
  id: number;
  /** The query that was last run; `sqlText` is what the box holds. */
  sql?: SqlQuery;
  /** The columns of a result that are charted. */
  chartedColumns?: string[];
  inspecting?: boolean;
}

export const viewOf = ({ source, selection, sql, filters, sort }: Tab): View => ({
  source,
  selection,
  sql,
  filters,
  sort,
});

/** Such statements are kept out of the history and the settings. */
export const mentionsPassword = (sql: string): boolean =>
  /\b(?:(?:create|alter)\s*user|password|passwd|identified\s+by)\b|\b(?:login|changePwd|resetPwd)\s*\(/i.test(sql);

/** A query is not run again by a restart, so the order and filters of its result go with it. */
export function savedTab({ id, sql, chartedColumns, inspecting, ...tab }: Tab): SavedTab {
  const sqlText = mentionsPassword(tab.sqlText ?? '') ? undefined : tab.sqlText;
  return { ...tab, sqlText, ...(sql && { filters: undefined, sort: undefined }) };
}

/** Agreeing to a statement that changes data covers one run: any other view of it must be asked about again. */
export function changedTab(tab: Tab, changes: Partial<Tab>): Tab {
  const next = { ...tab, ...changes };
  const newView = ['source', 'selection', 'filters', 'sort'].some((part) => part in changes);
  return newView && next.sql?.confirmed ? { ...next, sql: { ...next.sql, confirmed: undefined } } : next;
}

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

/** What narrows a view to a range of its chart. A result is filtered: narrowing its input would change its values. */
export function narrowToZoom(view: View, fields: readonly Field[], { from, to }: TimeRange): Partial<View> {
  const column = fields.find(({ role }) => role === 'time')?.name;
  if (!view.sql || column === undefined) {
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
