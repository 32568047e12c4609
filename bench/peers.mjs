// Whole processes against Apache's Java and C++ libraries.
import { rmSync, statSync } from 'node:fs';
import path from 'node:path';
import { pythonWith } from '../scripts/cache.mjs';
import {
  benchFile,
  javaPeer,
  lastNumber,
  measure,
  megabytes,
  race,
  reportRatio,
  requireAgreement,
  SCRATCH,
  tidescope,
} from './tools.mjs';

export const SUM = 'select sum(temp + "load" + total + mode + running::int) from tsfile_table';

const nativePeer = (...words) => [
  pythonWith('tsfile==2.5.0', 'pyarrow==21.0.0'),
  path.join(import.meta.dirname, 'native_peer.py'),
  ...words,
];

function scan(work, shape, sql, peerName, peer, limit) {
  const file = benchFile(shape);
  const [ours, theirs] = race([tidescope('query', file, sql, '--form', 'narrow', '--format', 'csv'), peer(file)]);
  requireAgreement(work, lastNumber(ours.output), lastNumber(theirs.output));
  reportRatio(work, ours, peerName, theirs, limit);
}

export function scans() {
  const fields = Array.from({ length: 100 }, (_, at) => `s${at}`).join(' + ');
  scan('Sum of `table`', 'table', SUM, 'C++', (file) => nativePeer('scan', file), 0.75);
  scan('Sum of `tree`', 'tree', SUM, 'Java', (file) => javaPeer('scan', 'tree', file), 0.3);
  scan(
    'Sum of `many`',
    'many',
    `select sum(${fields}) from tsfile_table`,
    'Java',
    (file) => javaPeer('scan', 'tree', file),
    0.6,
  );
}

export function conversions() {
  const table = benchFile('table');
  const [csvs, files] = ['csv', 'tsfile'].map((extension) =>
    ['ours', 'theirs'].map((name) => path.join(SCRATCH, `${name}.${extension}`)),
  );
  const removing = (targets) => ({ before: (at) => rmSync(targets[at], { force: true }) });
  const out = race([tidescope('convert', table, csvs[0]), nativePeer('csv', table, csvs[1])], removing(csvs));
  reportRatio('`table` to CSV', out[0], 'C++', out[1], 0.6);
  // Ours is ordered by time, so its devices take turns; the peer's has one device after the other, which suits it better.
  const imports = [
    { name: 'Our CSV', limit: 0.8 },
    { name: "The peer's CSV", limit: 0.7 },
  ];
  for (const [at, { name, limit }] of imports.entries()) {
    const ours = tidescope('convert', csvs[at], files[0], '--model', 'table', '--table', 'plant');
    const back = race([ours, nativePeer('import', csvs[at], files[1])], removing(files));
    const sizes = files.map((file) => megabytes(statSync(file).size));
    reportRatio(`${name} to TsFile (${sizes[0]}; the peer writes ${sizes[1]})`, back[0], 'C++', back[1], limit);
    const [copy, original] = [files[0], table].map((file) => lastNumber(measure(nativePeer('scan', file)).output));
    requireAgreement('What the peer reads of our import', copy, original);
  }
}
