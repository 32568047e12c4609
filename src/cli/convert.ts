import { namesNewTable } from '../core/export/new-table';
import { CONNECTION_OPTIONS } from '../core/model/catalog';
import type { ConnectionOption } from '../core/model/catalog';
import type { ExportSummary, WritePlan } from '../core/model/export';
import { folderFormat, joinWords, serverAt, targetServerAt, writtenFormatAt } from '../core/model/kinds';
import { general } from '../core/model/messages/general';
import type { ConnectionOptions } from '../core/model/selection';
import { createNotice } from '../core/model/task';
import type { Task } from '../core/model/task';
import { commandError } from '../commands/errors';
import { viewOf } from './run';
import type { Run } from './run';
import { countText, escapeControls, groupDigits, print, sizeText } from './terminal';
import type { Terminal } from './terminal';

function summaryText(
  { rows, points, series, duplicates, unwritten, files, bytes }: ExportSummary,
  target: string,
  seconds: number,
): string {
  const details = [
    points !== undefined && countText(points, 'point'),
    series !== undefined && countText(series, 'series', 'series'),
    files !== undefined && files > 1 && countText(files, 'file'),
    bytes !== undefined && sizeText(bytes),
  ].filter(Boolean);
  const replaced = duplicates ? ` ${countText(duplicates, 'value')} had a repeated timestamp; the last won.` : '';
  const whole = `${countText(rows, 'row')}${details.length ? ` (${details.join(', ')})` : ''}`;
  const written = unwritten ? `${groupDigits(points!)} of ${countText(points! + unwritten, 'point')}` : whole;
  return `Wrote ${written} to ${target} in ${seconds.toFixed(1)} s.${replaced}`;
}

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

const PLAN_PREFIX = { info: '', warning: 'warning: ', error: 'refused: ' };

async function printPlan({ verdict, lines }: WritePlan, terminal: Terminal): Promise<void> {
  terminal.clearProgress();
  await print(lines.map(({ level, data }) => `${PLAN_PREFIX[level]}${escapeControls(data.text)}\n`).join(''));
  // A dry run skips no data, so its exit code tells only whether the write would be refused.
  terminal.lostData = false;
  if (verdict !== 'accepted') throw commandError('server', 'The write would be refused. Nothing was changed.');
}

export async function convert(run: Run): Promise<void> {
  const { engine, terminal, operands } = run;
  const { task } = terminal;
  // With more, the last file of an unquoted glob would be taken for the target.
  if (operands.length !== 2)
    throw commandError('usage', 'convert takes one SOURCE and one TARGET; put a glob in quotes.');
  const view = viewOf(run, [operands[0]], run.sql);
  const target = { ...run.target, location: operands[1], spark: run.spark };
  warnOfIdleConnectionOptions([{ ...run.source, location: operands[0] }, target], task);
  const { storesSeries } = targetServerAt(target.location) ?? writtenFormatAt(target.location) ?? folderFormat;
  // A query was written for the columns that the file shows without this.
  if (run.sql === undefined && storesSeries) view.source.seeksTime = true;
  const { table } = view.selection;
  // On Spark, it is the cluster that opens the source.
  if (table !== undefined && !run.spark && namesNewTable(await engine.handle('open', view, task), table, target)) {
    target.table = table;
    view.selection = { ...view.selection, table: undefined };
  }
  const summary = await engine.handle('export', { view, target }, task);
  if (summary.plan) return printPlan(summary.plan, terminal);
  terminal.say(summaryText(summary, target.location, terminal.seconds));
  if (summary.verification) (await import('./verification')).sayVerification(summary.verification, terminal);
}
