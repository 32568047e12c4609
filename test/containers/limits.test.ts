// Each file here would take minutes or gigabytes if it were read. The command line gets a small heap.
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { scratchFiles } from '../flat/support';
import { tidescope } from '../support/cli';
import { buildWorkbook } from './build-workbook';

const { file } = scratchFiles();
const MB = 1 << 20;
const longLine = (start) => Buffer.concat([Buffer.from(start), Buffer.alloc(70 * MB, 'x')]);
const repeat = (count, spell, separator) => Array.from({ length: count }, (_, at) => spell(at)).join(separator);

/** The directory of the archive then claims 4 GB for the sheet. */
async function hugeWorkbook() {
  const bytes = await buildWorkbook({ Data: '<row/>'.repeat(9999) });
  const entry = bytes.lastIndexOf('xl/worksheets/sheet1.xml') - 46;
  bytes.writeUInt32LE(4e9, entry + 24);
  return bytes;
}

it.each([
  ['first-line.csv', () => longLine('time,v'), /first lines .* 64 MB/],
  ['late-line.csv', () => longLine(`time,v\n${'1,2\n'.repeat(50_000)}3,"`), /row of more than 64 MB/],
  ['record.jsonl', () => longLine('{"time":1}\n{"v":"'), /Line 2 .* 64 MB/],
  ['wide.csv', () => [repeat(200_000, (at) => `c${at}`, ','), repeat(200_000, String, ',')], /100,000 columns/],
  ['wide.jsonl', () => `{${repeat(200_000, (at) => `"c${at}":1`, ',')}}`, /100,000 columns/],
  ['bomb.csv.gz', () => Buffer.concat(Array(80).fill(gzipSync(Buffer.alloc(8 * MB, '1,2\n')))), /unpacks to over/],
  ['bomb.xlsx', hugeWorkbook, /unpacks to over/],
  [
    'cell.xlsx',
    () => buildWorkbook({ Data: `<row><c t="str"><v>${'x'.repeat(9 * MB)}</v></c></row>` }),
    /cell of more/,
  ],
])('%s is refused', async (name, build, message) => {
  const env = { NODE_OPTIONS: '--max-old-space-size=128' };
  const { code, stderr } = await tidescope(['info', file(await build(), name)], { env });
  expect([code, stderr]).toEqual([1, expect.stringMatching(message)]);
});
