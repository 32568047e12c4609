// What a selection's `formulas` mean. A formula is one more series of its device, and has an id like any other.
import { quoteLevel, splitPath, tableDevicePath } from './paths';
import { groupId, isPicked, levelsOfId, seriesId } from './picks';
import type { Formula, Selection, View } from './selection';

/** The functions of a whole series, which SQL's expressions lack. */
export const SERIES_FUNCTIONS = ['rate', 'moving_mean', 'integral', 'increase', 'running_sum'] as const;
export type SeriesFunction = (typeof SERIES_FUNCTIONS)[number];

/** In an expression these never name a series, unless they are quoted. */
export const EXPRESSION_WORDS: readonly string[] =
  'and or not in is null true false between like ilike case when then else end as from distinct interval time'.split(
    ' ',
  );

export const formulaId = ({ device, name }: Formula): string => seriesId(device, name);

/** The path of a device or a series, from its id. A table without tags has an empty level for its one device. */
export function pathOfId(id: string, table: string | undefined): string {
  const [top, ...rest] = levelsOfId(id);
  return [table === undefined ? top : tableDevicePath(top, []), ...rest].filter(Boolean).join('.');
}

/** The ids that a name in a formula may stand for, the likeliest first: a series of its own device, or a whole path. */
export function idsNamedBy(name: string, { device, table }: Formula): string[] {
  const places = [{ parent: device, own: name }];
  const levels = splitPath(name);
  const own = levels.pop()!;
  if (table === undefined && levels.length > 0) places.push({ parent: groupId(levels), own });
  else if (table !== undefined && levels[0] === tableDevicePath(table, []))
    places.push({ parent: groupId([table, levels.slice(1).join('.')]), own });
  return places.flatMap(({ parent, own }) => [seriesId(parent, own), seriesId(parent, quoteLevel(own))]);
}

export const tickedFormulas = ({ formulas = [], picks }: Selection): Formula[] =>
  formulas.filter((formula) => isPicked(picks, formulaId(formula)));

export const usesFormulas = (selection: Selection): boolean => tickedFormulas(selection).length > 0;

/** Whether a view reads a formula: of its own selection, or of one that its SQL joins. */
export const readsFormulas = ({ selection, sql }: View): boolean =>
  usesFormulas(selection) || Boolean(sql?.joins?.some((join) => usesFormulas(join.selection)));

export const withoutFormulas = ({ formulas, ...selection }: Selection): Selection => selection;

/** A view as it may be sent to another machine, which is never given a formula. */
export function viewWithoutFormulas({ selection, sql, ...view }: View): View {
  const joins = sql?.joins?.map((join) => ({ ...join, selection: withoutFormulas(join.selection) }));
  return { ...view, selection: withoutFormulas(selection), sql: sql && { ...sql, joins } };
}
