// Resampling, summarising and comparing, on 100 million rows beside 10 million.
import { rmSync } from 'node:fs';
import path from 'node:path';
import { SUM } from './peers.mjs';
import {
  addUp,
  benchFile,
  column,
  measure,
  race,
  reportMemory,
  reportRatio,
  requireAgreement,
  SCRATCH,
  tidescope,
} from './tools.mjs';

const query = (file, ...words) => tidescope('query', file, ...words, '--time-zone', 'UTC', '--format', 'csv');

/** The sum of the last column of a command's CSV. */
const totalOf = (result) => addUp(column(result, -1));

function dailyMeans(files, name, ...options) {
  const means = (file) => query(file, '--series', '**.temp', '--every', '1d', ...options);
  const [large, small] = race(files.map(means));
  // The expression keeps statistics from answering.
  const sql = "select bucket(time, '1 day'), device, avg(temp + 0) from tsfile_table group by all";
  requireAgreement('Daily means', totalOf(large), totalOf(measure(query(files[0], sql, ...options))));
  reportRatio(`\`--every 1d\` at 10 times the rows, ${name}`, large, '1 times', small, 1.5);
  reportMemory('Its memory', large, 600e6);
}

function summaries(files) {
  const [large, small] = race(files.map((file) => tidescope('summary', file, '--format', 'jsonl')));
  const pointsOf = ({ output }) =>
    output
      .trim()
      .split('\n')
      .reduce((sum, line) => sum + JSON.parse(line).count, 0);
  requireAgreement('The points of a summary', pointsOf(large), 10 * pointsOf(small));
  reportRatio('`summary` at 10 times the rows', large, '1 times', small, 1.5);
  reportMemory('Its memory', large, 600e6);
  reportMemory('`summary --quality` at 10 times the rows', measure(tidescope('summary', files[0], '--quality')), 600e6);
}

/** The copy is by our writer, whose pages end elsewhere. A difference would fail the command, and so the benchmark. */
function diffs(files) {
  const copies = files.map((_, at) => path.join(SCRATCH, `copy-${at}.tsfile`));
  files.forEach((file, at) => measure(tidescope('convert', file, copies[at])));
  const [compared, scanned] = race([tidescope('diff', files[1], copies[1]), query(files[1], SUM)]);
  reportRatio('`diff` of `table` and a copy', compared, 'One scan', scanned, 3);
  const large = measure(tidescope('diff', files[0], copies[0]));
  reportRatio('The same at 10 times the rows', large, 'One scan', measure(query(files[0], SUM)), 3);
  reportMemory('Its memory', large, 600e6);
  for (const copy of copies) rmSync(copy);
}

export function analysis() {
  const files = [10, 1].map((scale) => benchFile('table', scale));
  // Read as microseconds, the rows come a thousand to the second and all fall on one day.
  dailyMeans(files, 'no page across midnight', '--time-unit', 'us');
  dailyMeans(files, 'every ninth page across midnight');
  summaries(files);
  diffs(files);
}
