import { runConversion } from '../commands/conversion';
import { commandError } from '../commands/errors';
import type { ExportSummary, WritePlan } from '../core/model/export';
import { groupDigits } from '../core/model/message';
import type { Run } from './run';
import { countText, escapeControls, print, sizeText } from './terminal';
import type { Terminal } from './terminal';

function summaryText(
  { rows, points, series, duplicates, unwritten, files, bytes }: ExportSummary,
  target: string,
  seconds: number,
): string {
  const [first, ...details] = [
    rows !== undefined && countText(rows, 'row'),
    points !== undefined && countText(points, 'point'),
    series !== undefined && countText(series, 'series', 'series'),
    files !== undefined && files > 1 && countText(files, 'file'),
    bytes !== undefined && sizeText(bytes),
  ].filter(Boolean);
  const replaced = duplicates ? ` ${countText(duplicates, 'value')} had a repeated timestamp; the last won.` : '';
  const whole = `${first}${details.length ? ` (${details.join(', ')})` : ''}`;
  const written = unwritten ? `${groupDigits(points!)} of ${countText(points! + unwritten, 'point')}` : whole;
  return `Wrote ${written} to ${target} in ${seconds.toFixed(1)} s.${replaced}`;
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
  // With more, the last file of an unquoted glob would be taken for the target.
  if (operands.length !== 2)
    throw commandError('usage', 'convert takes one SOURCE and one TARGET; put a glob in quotes.');
  const [source, target] = operands;
  const summary = await runConversion(engine, run, [source], target, terminal.task);
  if (summary.plan) return printPlan(summary.plan, terminal);
  terminal.remark(summaryText(summary, target, terminal.seconds));
  if (summary.verification) (await import('./verification')).sayVerification(summary.verification, terminal);
}
