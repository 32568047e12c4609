// Resampling, summarising and comparing, on 100 million rows beside 10 million.
import { benchFile, measure, race, reportMemory, reportRatio, requireAgreement, tidescope } from './tools.mjs';

const query = (file, ...words) => tidescope('query', file, ...words, '--time-zone', 'UTC', '--format', 'csv');

/** The sum of the last column of a command's CSV. */
const totalOf = ({ output }) =>
  output
    .trim()
    .split('\n')
    .slice(1)
    .reduce((sum, line) => sum + Number(line.split(',').at(-1)), 0);

function dailyMeans(files) {
  const [large, small] = race(files.map((file) => query(file, '--series', '**.temp', '--every', '1d')));
  // The expression keeps statistics from answering.
  const sql = "select bucket(time, '1 day'), device, avg(temp + 0) from tsfile_table group by all";
  requireAgreement('Daily means', totalOf(large), totalOf(measure(query(files[0], sql))));
  reportRatio('`--every 1d` at 10 times the rows', large, '1 times', small, 1.5);
  reportMemory('Its memory', large, 600e6);
}

export function analysis() {
  const files = [10, 1].map((scale) => benchFile('table', scale));
  dailyMeans(files);
}
