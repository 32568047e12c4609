import * as arrow from 'apache-arrow';
import { Endianness } from 'apache-arrow/fb/endianness';
import { Field } from 'apache-arrow/fb/field';
import { Int } from 'apache-arrow/fb/int';
import { Message } from 'apache-arrow/fb/message';
import { Schema } from 'apache-arrow/fb/schema';
import { Type } from 'apache-arrow/fb/type';
import { Builder } from 'flatbuffers';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { openFiles, read, writeFiles } from '../parquet/support';
import { queryRows } from '../support/cli';
import { scratchFolder } from '../support/files';
import { lacks } from '../support/requirements';

const folder = scratchFolder();
const valuesOf = async (name, request?) => (await read(await openFiles([path.join(folder, name)]), request)).values;

/** No writer on a little-endian machine makes this message, which declares one column of int32 named n. */
function bigEndianSchema() {
  const builder = new Builder();
  const [name, type] = [builder.createString('n'), Int.createInt(builder, 32, true)];
  Field.startField(builder);
  Field.addName(builder, name);
  Field.addTypeType(builder, Type.Int);
  Field.addType(builder, type);
  const fields = Schema.createFieldsVector(builder, [Field.endField(builder)]);
  const schema = Schema.createSchema(builder, Endianness.Big, fields, 0, 0);
  builder.finish(Message.createMessage(builder, arrow.MetadataVersion.V5, arrow.MessageHeader.Schema, schema, 0n, 0));
  const bytes = builder.asUint8Array();
  return Buffer.concat([Buffer.from(Int32Array.of(-1, bytes.length).buffer), bytes]);
}

it('reads a big-endian stream', async () => {
  const stream = Buffer.from(arrow.tableToIPC(arrow.tableFromArrays({ n: Int32Array.of(0x01000000, 0xfeffffff) })));
  const batches = stream.subarray(8 + stream.readInt32LE(4));
  writeFileSync(path.join(folder, 'big.arrows'), Buffer.concat([bigEndianSchema(), batches]));
  expect(await valuesOf('big.arrows')).toEqual({ n: ['1', '-2'] });
});

it('reads a file that has only nested columns, and queries it as a plain table', async () => {
  const int = (name) => new arrow.Field(name, new arrow.Int32(), true);
  const table = new arrow.Table({
    list: arrow.vectorFromArray([[1, 2], null, []], new arrow.List(int('item'))),
    point: arrow.vectorFromArray([{ x: 1 }, { x: null }, null], new arrow.Struct([int('x')])),
  });
  const file = path.join(folder, 'nested.arrow');
  writeFileSync(file, arrow.tableToIPC(table, 'file'));
  expect(await queryRows(file)).toEqual([
    { list: '[1,2]', point: '{"x":1}' },
    { list: null, point: '{"x":null}' },
    { list: '[]', point: null },
  ]);
  const sql = 'select count(*)::varchar as n, count(list)::varchar as lists from tsfile_table';
  expect(await queryRows(file, '--sql', sql)).toEqual([{ n: '3', lists: '2' }]);
});

describe.skipIf(lacks('python'))('Arrow', () => {
  beforeAll(() => writeFiles(folder));

  it.each(['lz4.arrow', 'zstd.arrow', 'legacy.arrows'])('reads the same rows from %s', async (name) => {
    expect(await valuesOf(name)).toEqual(await valuesOf('short.arrow'));
  });

  it.each([0, 1, 2])('reads runs, views, unions and intervals from row %i', async (startRow) => {
    const expected = {
      runs: ['a', 'a', null],
      view: ['short', null, 'more than twelve bytes'],
      list_view: ['[3]', '[1,2,3]', '[]'],
      pairs: ['[1,2]', null, '[5,6]'],
      union: ['5', '"x"', '6'],
      interval: ['1 year 2 months 3 days 00:00:00.0000015', '00:00:00', null],
    };
    const values = await valuesOf('layouts.arrow', { startRow });
    for (const [name, texts] of Object.entries(expected)) expect(values[name], name).toEqual(texts.slice(startRow));
  });

  it('follows a dictionary that grows and is replaced, in batches that are skipped too', async () => {
    expect(await valuesOf('dictionaries.arrows')).toEqual({ word: ['a', 'b', 'c'] });
    expect(await valuesOf('dictionaries.arrows', { startRow: 1 })).toEqual({ word: ['b', 'c'] });
  });

  it('refuses two streams in one file, rather than lose the second', async () => {
    const stream = readFileSync(path.join(folder, 'tiny.arrows'));
    writeFileSync(path.join(folder, 'twice.arrows'), Buffer.concat([stream, stream]));
    await expect(valuesOf('twice.arrows')).rejects.toThrow('more bytes follow the end of its stream');
  });

  it('refuses Feather version 1 by name', async () => {
    writeFileSync(path.join(folder, 'old.feather'), 'FEA1 and then its columns');
    await expect(valuesOf('old.feather')).rejects.toThrow('Cannot read old.feather: it is Feather version 1');
  });
});
