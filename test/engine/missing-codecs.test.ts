// Node's --no-addons makes every native module fail to load, as it does where its binary is missing.
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { compressionRegistry, CompressionType, RecordBatchStreamWriter, tableFromArrays } from 'apache-arrow';
import { compressFrameSync, decompressFrameSync } from 'lz4-napi';
import { beforeAll, describe, expect, it } from 'vitest';
import { tidescope } from '../support/cli';
import { fixture, scratchFolder } from '../support/files';

const EXAMPLE = fixture('tsfile/v4-2.4.0-example.tsfile');
const LZ4_FRAME_MAGIC = Buffer.from('04224d18', 'hex');
const scratch = scratchFolder();
const inScratch = (name) => path.join(scratch, name);

async function expectMissingModule(args, module) {
  const { code, stderr } = await tidescope(args, { env: { NODE_OPTIONS: '--no-addons' } });
  expect(stderr).toMatch(new RegExp(`^tidescope: Cannot load ${module}, .* not in the data\\.\n$`));
  expect(code).toBe(1);
}

function writeLz4Arrow(file) {
  compressionRegistry.set(CompressionType.LZ4_FRAME, {
    encode: (bytes) => compressFrameSync(Buffer.from(bytes)),
    decode: (bytes) => decompressFrameSync(Buffer.from(bytes)),
  });
  const table = tableFromArrays({ level: new Float64Array(1000) });
  const writer = RecordBatchStreamWriter.writeAll(table, { compressionType: CompressionType.LZ4_FRAME });
  const bytes = Buffer.from(writer.toUint8Array(true));
  // Before a frame this library puts its stored length, where the format has the full one.
  bytes.writeBigInt64LE(8000n, bytes.indexOf(LZ4_FRAME_MAGIC) - 8);
  writeFileSync(file, bytes);
}

/** A sound file, and one without its index, whose pages are read while the folder is opened. */
function writeFolderWithUnsealedFile(folder) {
  const bytes = readFileSync(inScratch('snappy.tsfile'));
  mkdirSync(folder);
  cpSync(EXAMPLE, path.join(folder, '1.tsfile'));
  writeFileSync(path.join(folder, '2.tsfile'), bytes.subarray(0, -10));
}

beforeAll(async () => {
  const conversions = [
    ['snappy.parquet'],
    ['snappy.tsfile', '--compressor=SNAPPY'],
    ['lzma.tsfile', '--compressor=LZMA2'],
  ];
  for (const [name, ...options] of conversions)
    expect((await tidescope(['convert', EXAMPLE, inScratch(name), ...options])).code).toBe(0);
  writeLz4Arrow(inScratch('lz4.arrows'));
  writeFolderWithUnsealedFile(inScratch('unsealed'));
});

describe('a codec that cannot be loaded', () => {
  it.each([
    ['snappy.parquet', 'snappy'],
    ['lz4.arrows', 'lz4-napi'],
    ['snappy.tsfile', 'snappy'],
    ['lzma.tsfile', '@napi-rs/lzma'],
    ['unsealed', 'snappy'],
  ])('is named when %s is read', (name, module) =>
    expectMissingModule(['query', inScratch(name), '--format=csv'], module),
  );

  it('is no damage that a check finds', () => expectMissingModule(['check', inScratch('snappy.tsfile')], 'snappy'));

  it('is named when a file is written', () =>
    expectMissingModule(['convert', EXAMPLE, inScratch('new.tsfile'), '--compressor=LZ4'], 'lz4-napi'));
});
