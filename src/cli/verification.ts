// What `convert --verify` says.
import { isVerified } from '../core/model/diff';
import type { DiffReport, RowsReport, Verification } from '../core/model/diff';
import { groupDigits } from '../core/model/message';
import { formatTime } from '../core/model/time-text';
import { comparedText } from './diff';
import { countText } from './terminal';
import type { Terminal } from './terminal';

/** `diff` lists them all. */
const SHOWN_LINES = 20;

const quote = (value: string | null | undefined): string => (value == null ? 'nothing' : JSON.stringify(value));

const seriesLines = ({ differences, clock }: DiffReport): string[] =>
  differences.map(({ name, onlyInA, onlyInB, different, examples: [{ time, a, b }] }) => {
    const counts = `${groupDigits(onlyInA)} missing, ${groupDigits(onlyInB)} added, ${groupDigits(different)} changed`;
    return `${name}: ${counts}; at ${formatTime(time, clock)} the source has ${quote(a)} and the target ${quote(b)}`;
  });

function rowLines({ rowsOfA, rowsOfB, columns }: RowsReport): string[] {
  const counts = `the source has ${countText(rowsOfA, 'row')} and the target ${groupDigits(rowsOfB)}`;
  const cells = columns.map(
    ({ name, count, firstRow, a, b }) =>
      `${name}: ${countText(count, 'cell')} changed; in row ${groupDigits(firstRow)} the source has ${quote(a)} and the target ${quote(b)}`,
  );
  return rowsOfA === rowsOfB ? cells : [counts, ...cells];
}

export function sayVerification(found: Verification, terminal: Terminal): void {
  if (isVerified(found)) {
    const compared = found.by === 'series' ? comparedText(found) : countText(found.rowsOfA, 'row');
    return terminal.remark(`Verified ${compared}: the target reads back the same.`);
  }
  terminal.foundDifference = true;
  const lines = found.by === 'series' ? seriesLines(found) : rowLines(found);
  terminal.say('The target does not read back the same:');
  for (const line of lines.slice(0, SHOWN_LINES)) terminal.say(`  ${line}`);
  if (lines.length > SHOWN_LINES) terminal.say(`  and ${groupDigits(lines.length - SHOWN_LINES)} more`);
}
