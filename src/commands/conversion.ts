// Turns the options of `convert` into an export.
import type { Engine } from '../core/engine/engine';
import { namesNewTable } from '../core/export/new-table';
import { CONNECTION_OPTIONS } from '../core/model/catalog';
import type { ConnectionOption } from '../core/model/catalog';
import type { ExportSummary } from '../core/model/export';
import { joinWords, serverAt, targetKindAt } from '../core/model/kinds';
import { general } from '../core/model/messages/general';
import type { ConnectionOptions } from '../core/model/selection';
import { createNotice } from '../core/model/task';
import type { Task } from '../core/model/task';
import type { Settings } from './option';
import { viewOf } from './views';

/** Options such as --tls go to both source and target, so one is warned of only if neither side can use it. */
function warnOfIdleConnectionOptions(sides: { location: string; connection?: ConnectionOptions }[], task: Task): void {
  for (const option of Object.keys(CONNECTION_OPTIONS) as ConnectionOption[]) {
    const given = sides.filter(({ connection }) => connection?.[option]);
    if (given.length === 0 || given.some(({ location }) => serverAt(location)?.connectionOptions.includes(option)))
      continue;
    const places = given.map(({ location }) => location);
    const text = `--${CONNECTION_OPTIONS[option].flag} does not apply to ${joinWords(places)}, and is ignored.`;
    task.notify(createNotice('warning', 'general', general.verbatim({ text })));
  }
}

export async function runConversion(
  engine: Engine,
  settings: Settings,
  locations: string[],
  location: string,
  task: Task,
): Promise<ExportSummary> {
  const { sql, spark } = settings;
  const view = viewOf(settings, locations, sql);
  const target = { ...settings.target, location, spark };
  warnOfIdleConnectionOptions([{ ...settings.source, location: locations[0] }, target], task);
  const { storesSeries } = targetKindAt(location);
  // A query was written for the columns that the file shows without this.
  if (sql === undefined && storesSeries) view.source.seeksTime = true;
  const { table } = view.selection;
  // On Spark, it is the cluster that opens the source.
  if (table !== undefined && !spark && namesNewTable(await engine.handle('open', view, task), table, target)) {
    target.table = table;
    view.selection = { ...view.selection, table: undefined };
  }
  return engine.handle('export', { view, target }, task);
}
