// The views that the commands ask the engine for.
import { hasOwnSql } from '../core/model/kinds';
import type { View } from '../core/model/selection';
import type { Settings } from './option';

/** The window asks before a statement changes data. Whoever writes the statement into a command has agreed. */
export function viewOf({ source, selection, spark }: Settings, locations: string[], text: string | undefined): View {
  // A server's own SQL does not read the selection, so the form is that of the result.
  const reshape = hasOwnSql(locations[0]) && !spark ? selection.form : undefined;
  const sql = text === undefined ? undefined : { text, spark, reshape, confirmed: true };
  // To give a device every column, it takes knowing all of its series.
  const onlySeries = selection.allColumns || spark ? undefined : selection.patterns;
  return { source: { ...source, locations, ...(onlySeries?.length && { onlySeries }) }, selection, sql };
}

export const queryView = (settings: Settings, locations: string[], text: string | undefined): View =>
  viewOf(settings, locations, text ?? (settings.spark && 'select * from tsfile_table'));

/** For work that needs series, so that a flat file's time is looked for in every way. */
export const seriesView = (settings: Settings, locations: string[]): View =>
  viewOf({ ...settings, source: { ...settings.source, seeksTime: true } }, locations, undefined);

export const summaryView = (settings: Settings, locations: string[]): View => ({
  ...seriesView(settings, locations),
  summary: settings.quality ? 'quality' : 'figures',
});
