import type { DiffReport } from '../core/model/diff';
import { tableOfBatches } from '../core/model/table';
import type { Table } from '../core/model/table';
import { VECTOR_KIND } from '../core/model/types';
import type { Field } from '../core/model/types';
import { vectorOf } from '../core/model/vector';
import { commandError } from './errors';
import { printTable } from './print-table';
import { viewOf } from './run';
import type { Run } from './run';
import { countText } from './terminal';

const FIELDS: Field[] = [
  { name: 'series', type: 'STRING' },
  { name: 'only_in_a', type: 'INT64' },
  { name: 'only_in_b', type: 'INT64' },
  { name: 'different', type: 'INT64' },
  { name: 'first_time', type: 'TIMESTAMP' },
];

export function tableOfDifferences({ differences, clock }: DiffReport): Table {
  const rows = differences.map(({ name, onlyInA, onlyInB, different, examples }) => [
    name,
    onlyInA,
    onlyInB,
    different,
    examples[0]?.time ?? null,
  ]);
  const vectors = FIELDS.map(({ type }, at) =>
    vectorOf(
      VECTOR_KIND[type],
      rows.map((row) => row[at]),
    ),
  );
  return tableOfBatches({ fields: FIELDS, clock }, [{ length: rows.length, vectors }]);
}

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
  if (length > 0 || run.format !== 'table') await printTable(tableOfDifferences(report), run);
  terminal.foundDifference = length > 0;
  terminal.say(
    `Compared ${comparedText(report)}. ${length > 0 ? `${countText(length, 'series differs', 'series differ')}.` : 'No difference.'}`,
  );
}
