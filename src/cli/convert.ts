import { namesNewTable } from '../core/export/new-table';
import { TidescopeError } from '../core/model/errors';
import type { ExportSummary } from '../core/model/export';
import { viewOf } from './run';
import type { Run } from './run';
import { counted, sizeText } from './terminal';

function summaryText(
  { rows, points, series, duplicates, files, bytes }: ExportSummary,
  target: string,
  seconds: number,
): string {
  const details = [
    points !== undefined && counted(points, 'point'),
    series !== undefined && counted(series, 'series', 'series'),
    files !== undefined && files > 1 && counted(files, 'file'),
    bytes !== undefined && sizeText(bytes),
  ].filter(Boolean);
  const replaced = duplicates ? ` ${counted(duplicates, 'value')} had a repeated timestamp; the last won.` : '';
  return `Wrote ${counted(rows, 'row')}${details.length ? ` (${details.join(', ')})` : ''} to ${target} in ${seconds.toFixed(1)} s.${replaced}`;
}

export async function convert(run: Run): Promise<void> {
  const { engine, terminal, operands } = run;
  // With more, the last file of an unquoted glob would be taken for the target.
  if (operands.length !== 2)
    throw new TidescopeError('usage', 'convert takes one SOURCE and one TARGET; put a glob in quotes.');
  const view = viewOf(run, [operands[0]], run.sql);
  const target = { ...run.target, location: operands[1], spark: run.spark };
  const { table } = view.selection;
  // On Spark, it is the cluster that opens the source.
  if (
    table !== undefined &&
    !run.spark &&
    namesNewTable(await engine.handle('open', view, terminal.task), table, target)
  )
    [target.table, view.selection] = [table, { ...view.selection, table: undefined }];
  terminal.say(
    summaryText(await engine.handle('export', { view, target }, terminal.task), target.location, terminal.seconds),
  );
}
