import { diffTable } from '../commands/diff-table';
import { commandError } from '../commands/errors';
import { seriesView } from '../commands/views';
import type { DiffReport } from '../core/model/diff';
import { printTable } from './print-table';
import type { Run } from './run';
import { countText } from './terminal';

export const comparedText = ({ series, points }: DiffReport): string =>
  `${countText(points, 'point')} of ${countText(series, 'series', 'series')}`;

export async function diff(run: Run): Promise<void> {
  const { engine, terminal, operands, tolerance } = run;
  if (operands.length !== 2) throw commandError('usage', 'diff takes two sources; put a glob in quotes.');
  if (operands[1] === '-') throw commandError('usage', 'Only the first source of diff can be standard input.');
  const [view, other] = operands.map((location) => seriesView(run, [location]));
  const report = await engine.handle('diff', { view, other, tolerance }, terminal.task);
  const { length } = report.differences;
  if (length > 0 || run.format !== 'table') await printTable(diffTable(report), run);
  terminal.foundDifference = length > 0;
  terminal.remark(
    `Compared ${comparedText(report)}. ${length > 0 ? `${countText(length, 'series differs', 'series differ')}.` : 'No difference.'}`,
  );
}
