// SQL over flat files, against a bare Node process that runs the same DuckDB on the same file.
import { rmSync } from 'node:fs';
import path from 'node:path';
import {
  benchFile,
  cost,
  lastNumber,
  measure,
  race,
  report,
  reportRatio,
  requireAgreement,
  SCRATCH,
  tidescope,
} from './tools.mjs';

const SUM = 'select sum(temp) from tsfile_table';
const ours = (file) => tidescope('query', file, SUM, '--form', 'narrow', '--format', 'csv');
const bare = (file) => [process.execPath, path.join(import.meta.dirname, 'bare-duckdb.mjs'), file];

export function flat() {
  for (const extension of ['parquet', 'csv']) {
    const [small, large] = [1, 10].map((scale) => path.join(SCRATCH, `flat-${scale}.${extension}`));
    measure(tidescope('convert', benchFile('table'), small));
    const [own, peer] = race([ours(small), bare(small)]);
    requireAgreement(`The sum over .${extension}`, lastNumber(own.output), lastNumber(peer.output));
    reportRatio(`sum(temp) over \`table\` as .${extension}`, own, 'DuckDB', peer, 2);

    measure(tidescope('convert', benchFile('table', 10), large));
    const tenfold = measure(ours(large));
    requireAgreement('The same at 10 times', lastNumber(tenfold.output), lastNumber(measure(bare(large)).output));
    const growth = tenfold.bytes / own.bytes;
    report(
      'Its memory at 10 times the rows',
      cost(tenfold),
      cost(own),
      growth.toFixed(2),
      'at most 1.5',
      growth <= 1.5,
    );
    for (const file of [small, large]) rmSync(file);
  }
}
