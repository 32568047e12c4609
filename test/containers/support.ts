import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import yazl from 'yazl';
import { pythonWith } from '../../scripts/cache.mjs';
import { listFixedParts, sheetPart } from '../../src/core/formats/xlsx/fixed-parts';

export function buildZip(parts) {
  const zip = new yazl.ZipFile();
  for (const [part, text] of parts) zip.addBuffer(Buffer.from(text), part, { compress: text.length > 9999 });
  zip.end();
  return buffer(zip.outputStream);
}

/** A workbook from the XML of each sheet's rows. */
export function buildWorkbook(sheets) {
  const wrap = (rows) => `<worksheet><sheetData>${rows}</sheetData></worksheet>`;
  const own = Object.values(sheets).map((rows, at) => [sheetPart(at + 1), wrap(rows)]);
  return buildZip([...listFixedParts(Object.keys(sheets)), ...own]);
}

export const pythonWithSheets = () => pythonWith('openpyxl==3.1.5', 'xlsxwriter==3.3.6');
/** The one that the other suites use, which has pandas. */
export const pythonWithPandas = () => pythonWith('tsfile==2.5.0', 'pyarrow==21.0.0');

/** Runs a verb of peers.py, and returns what it prints. */
export function peers(verb, ...args) {
  const python = verb === 'read_times' ? pythonWithPandas() : pythonWithSheets();
  const script = path.join(import.meta.dirname, 'peers.py');
  return JSON.parse(execFileSync(python, ['-B', script, verb, ...args]).toString());
}
