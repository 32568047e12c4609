// A folder of 500 files, as a server leaves them: one series beside Apache's Java library, and all of it beside 50 files.
import { rmSync } from 'node:fs';
import path from 'node:path';
import {
  fleetFolder,
  javaPeer,
  lastNumber,
  measure,
  race,
  reportMemory,
  reportRatio,
  requireAgreement,
  SCRATCH,
  tidescope,
} from './tools.mjs';

const FILES = 500;
const FEW_FILES = 50;
/** Ten times the files may take ten times as long, and a fifth more for the machine's noise. */
const IN_STEP = 12;
const SERIES = ['--series', 'root.plant.d7.s7', '--form', 'narrow', '--format', 'csv'];

// The expression keeps statistics from answering, since the peer decodes every point too.
const sumOfOneSeries = (source) => tidescope('query', source, 'select sum(s7 + 0) from tsfile_table', ...SERIES);

function reportConversion(folders, extension, ...options) {
  const target = path.join(SCRATCH, `fleet.${extension}`);
  const [many, few] = folders.map((folder) => {
    const result = measure(tidescope('convert', folder, target, ...options));
    const sql = "select sum(s7 + 0) from tsfile_table where device_name = 'root.plant.d7'";
    const copied = measure(tidescope('query', target, sql, '--form', 'narrow', '--format', 'csv'));
    requireAgreement('The copy', lastNumber(copied.output), lastNumber(measure(sumOfOneSeries(folder)).output));
    rmSync(target);
    return result;
  });
  reportRatio(`${FILES} files to one .${extension}`, many, `${FEW_FILES} files`, few, IN_STEP);
  reportMemory('Its memory', many, 600e6);
}

export function archive() {
  const folders = [FILES, FEW_FILES].map(fleetFolder);
  const [ours, theirs] = race([sumOfOneSeries(folders[0]), javaPeer('scan', 'one', folders[0])]);
  requireAgreement('One series', lastNumber(ours.output), lastNumber(theirs.output));
  reportRatio(`One series of ${FILES} files`, ours, 'Java', theirs, 1.5);
  reportMemory('Its memory', ours, 300e6);
  const [many, few] = race(folders.map((folder) => tidescope('info', folder)));
  reportRatio(`\`info\` on ${FILES} files`, many, `${FEW_FILES} files`, few, IN_STEP);
  reportMemory('Its memory', many, 600e6);
  reportConversion(folders, 'tsfile');
}
