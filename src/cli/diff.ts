import type { DiffReport, SeriesDifference } from '../core/model/diff';
import { tableOfColumns } from '../core/model/table';
import type { PlainColumn } from '../core/model/table';
import { commandError } from '../commands/errors';
import { printTable } from './print-table';
import { viewOf } from './run';
import type { Run } from './run';
import { countText } from './terminal';

const COLUMNS: PlainColumn<SeriesDifference>[] = [
  { field: { name: 'series', type: 'STRING' }, valueOf: ({ name }) => name },
  { field: { name: 'only_in_a', type: 'INT64' }, valueOf: ({ onlyInA }) => onlyInA },
  { field: { name: 'only_in_b', type: 'INT64' }, valueOf: ({ onlyInB }) => onlyInB },
  { field: { name: 'different', type: 'INT64' }, valueOf: ({ different }) => different },
  { field: { name: 'first_time', type: 'TIMESTAMP' }, valueOf: ({ examples }) => examples[0]?.time },
];

export const comparedText = ({ series, points }: DiffReport): string =>
  `${countText(points, 'point')} of ${countText(series, 'series', 'series')}`;

export async function diff(run: Run): Promise<void> {
  const { engine, terminal, operands, tolerance } = run;
  if (operands.length !== 2) throw commandError('usage', 'diff takes two sources; put a glob in quotes.');
  if (operands[1] === '-') throw commandError('usage', 'Only the first source of diff can be standard input.');
  const [view, other] = operands.map((location) =>
    viewOf({ ...run, source: { ...run.source, seeksTime: true } }, [location], undefined),
  );
  const report = await engine.handle('diff', { view, other, tolerance }, terminal.task);
  const { length } = report.differences;
  if (length > 0 || run.format !== 'table')
    await printTable(tableOfColumns(COLUMNS, report.differences, report.clock), run);
  terminal.foundDifference = length > 0;
  terminal.say(
    `Compared ${comparedText(report)}. ${length > 0 ? `${countText(length, 'series differs', 'series differ')}.` : 'No difference.'}`,
  );
}
