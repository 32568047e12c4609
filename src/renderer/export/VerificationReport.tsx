// What reading an export's target back has found, on the job's card.
import type { ReactNode } from 'react';
import { isVerified } from '../../core/model/diff';
import type { DiffReport, RowsReport, Verification } from '../../core/model/diff';
import { formatShortTime, joinParts } from '../text/format';
import { t } from '../text/text';
import { Message } from '../ui/controls';

const MAX_LISTED = 20;
const MAX_VALUE_LENGTH = 60;

function quoted(value: string | null): string {
  if (value === null) return 'null';
  return `“${value.length > MAX_VALUE_LENGTH ? `${value.slice(0, MAX_VALUE_LENGTH)}…` : value}”`;
}

const linesOfSeries = ({ differences, clock }: DiffReport): string[] =>
  differences.slice(0, MAX_LISTED).map(({ name, onlyInA, onlyInB, different, examples: [{ time }] }) =>
    t('verifiedSeriesDiffer', {
      name,
      missing: onlyInA,
      added: onlyInB,
      changed: different,
      time: formatShortTime(time, clock),
    }),
  );

const linesOfRows = ({ rowsOfA, rowsOfB, columns }: RowsReport): string[] => [
  ...(rowsOfA === rowsOfB ? [] : [t('verifiedRowsDiffer', { a: rowsOfA, b: rowsOfB })]),
  ...columns
    .slice(0, MAX_LISTED)
    .map(({ name, count, firstRow, a, b }) =>
      t('verifiedCellsDiffer', { name, n: count, row: firstRow, a: quoted(a), b: quoted(b) }),
    ),
];

export function VerificationReport({ found }: { found: Verification }): ReactNode {
  const isBySeries = found.by === 'series';
  if (isVerified(found)) {
    const amount = isBySeries
      ? joinParts(t('seriesCount', { n: found.series }), t('pointCount', { n: found.points }))
      : t('rowCount', { n: found.rowsOfA });
    return <Message level="success">{t('verified', { amount })}</Message>;
  }
  const unlisted = (isBySeries ? found.differences : found.columns).length - MAX_LISTED;
  return (
    <div className="job-notices" tabIndex={0}>
      {(isBySeries ? linesOfSeries(found) : linesOfRows(found)).map((line) => (
        <Message key={line} level="loss">
          {line}
        </Message>
      ))}
      {unlisted > 0 && <p className="muted">{t('moreDifferences', { n: unlisted })}</p>}
    </div>
  );
}
