// The result of `diff` as a table.
import type { DiffReport, SeriesDifference } from '../core/model/diff';
import { tableOfColumns } from '../core/model/table';
import type { PlainColumn, Table } from '../core/model/table';

const COLUMNS: PlainColumn<SeriesDifference>[] = [
  { field: { name: 'series', type: 'STRING' }, valueOf: ({ name }) => name },
  { field: { name: 'only_in_a', type: 'INT64' }, valueOf: ({ onlyInA }) => onlyInA },
  { field: { name: 'only_in_b', type: 'INT64' }, valueOf: ({ onlyInB }) => onlyInB },
  { field: { name: 'different', type: 'INT64' }, valueOf: ({ different }) => different },
  { field: { name: 'first_time', type: 'TIMESTAMP' }, valueOf: ({ examples }) => examples[0]?.time },
];

export const diffTable = ({ differences, clock }: DiffReport): Table => tableOfColumns(COLUMNS, differences, clock);
