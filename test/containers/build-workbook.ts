import { buffer } from 'node:stream/consumers';
import yazl from 'yazl';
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
