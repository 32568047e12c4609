// `table` against the same at ten times the rows.
import { rmSync } from 'node:fs';
import path from 'node:path';
import { SUM } from './peers.mjs';
import {
  addUp,
  benchFile,
  column,
  lastNumber,
  measure,
  race,
  reportMemory,
  reportRatio,
  requireAgreement,
  SCRATCH,
  tidescope,
} from './tools.mjs';

const GROUP_BY = 'select device, min(temp), max(temp), avg(temp), count(*) from tsfile_table group by 1 order by 1';
const dailyMeans = (value) => `select bucket(time, '1 day'), avg(${value}) from tsfile_table group by 1 order by 1`;
const TOP_TEN = 'select time, device, temp from tsfile_table order by temp desc limit 10';
const TWO_SECONDS = 'select * from tsfile_table where time >= 1700000400000 and time < 1700000402000';

export function scale() {
  const files = [benchFile('table', 10), benchFile('table')];
  const both = (sql) => race(files.map((file) => tidescope('query', file, sql, '--format', 'csv')));
  const grouped = both(GROUP_BY);
  requireAgreement(
    'Rows of the last group',
    ...grouped.map(({ output }, at) => Number(output.trim().split(',').at(-1)) * (at ? 10 : 1)),
  );
  reportRatio('Group-by at 10 times the rows', grouped[0], '1 times', grouped[1], 1.5);
  reportMemory('Its memory', grouped[0], 600e6);
  // Every ninth page crosses a midnight and must be decoded, so this grows with the rows.
  const daily = race(
    [dailyMeans('temp'), dailyMeans('temp + 0')].map((sql) => tidescope('query', files[0], sql, '--format', 'csv')),
  );
  requireAgreement('Daily means', ...daily.map((result) => addUp(column(result, 1))));
  reportRatio('Daily means at 10 times the rows', daily[0], 'All decoded', daily[1], 0.3);
  const top = both(TOP_TEN);
  top.forEach((result, at) =>
    requireAgreement('The highest value', column(result, 2)[0], Math.max(...column(grouped[at], 2))),
  );
  reportRatio('Top ten at 10 times the rows', top[0], '1 times', top[1], 1.5);
  const ranged = both(TWO_SECONDS);
  if (ranged[0].output !== ranged[1].output) throw new Error('The two files differ in the same two seconds.');
  reportRatio('Two seconds at 10 times the rows', ranged[0], '1 times', ranged[1], 1.5);
}

export function memory() {
  const table = benchFile('table', 10);
  const sumOf = (file) => lastNumber(measure(tidescope('query', file, SUM, '--format', 'csv')).output);
  const expected = sumOf(table);
  const back = path.join(SCRATCH, 'back.tsfile');
  for (const extension of ['tsfile', 'csv', 'parquet', 'arrow', 'jsonl']) {
    const file = path.join(SCRATCH, `large.${extension}`);
    reportMemory(`Export to .${extension} at 10 times the rows`, measure(tidescope('convert', table, file)), 800e6);
    if (extension === 'tsfile') requireAgreement('The copy', sumOf(file), expected);
    else if (extension !== 'jsonl') {
      reportMemory(
        'Its import',
        measure(tidescope('convert', file, back, '--model', 'table', '--table', 'plant', '--force')),
        800e6,
      );
      requireAgreement(`The round trip through .${extension}`, sumOf(back), expected);
    }
    rmSync(file);
  }
}
