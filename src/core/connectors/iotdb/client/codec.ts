// Writes and reads the shapes of idl.ts with one of Thrift's protocols.
import type Protocol from 'thrift/lib/nodejs/lib/thrift/binary_protocol.js';
import type { Fields, Shape } from './idl';

const STOP = 0;
const TYPES = { bool: 2, byte: 3, i32: 8, i64: 10, string: 11, binary: 11, fields: 12, map: 13, list: 15 };

const thriftTypeOf = (shape: Shape): number =>
  TYPES[typeof shape === 'string' ? shape : (Object.keys(shape)[0] as keyof typeof TYPES)];

function writeStruct(out: Protocol, fields: Fields, record: Record<string, unknown>): void {
  out.writeStructBegin('');
  for (const [name, [id, shape]] of Object.entries(fields)) {
    if (record[name] === undefined) continue;
    out.writeFieldBegin(name, thriftTypeOf(shape), id);
    writeValue(out, shape, record[name]);
  }
  out.writeFieldStop();
  out.writeStructEnd();
}

export function writeValue(out: Protocol, shape: Shape, value: unknown): void {
  if (shape === 'bool') out.writeBool(value as boolean);
  else if (shape === 'byte') out.writeByte(value as number);
  else if (shape === 'i32') out.writeI32(value as number);
  else if (shape === 'string') out.writeBinary(Buffer.from(value as string));
  else if (shape === 'binary') out.writeBinary(value as Buffer);
  else if (shape === 'i64') out.writeI64(value as number);
  else if ('fields' in shape) writeStruct(out, shape.fields, value as Record<string, unknown>);
  else if ('list' in shape) {
    out.writeListBegin(thriftTypeOf(shape.list), (value as unknown[]).length);
    for (const item of value as unknown[]) writeValue(out, shape.list, item);
  } else {
    out.writeMapBegin(TYPES.string, thriftTypeOf(shape.map), (value as Map<string, unknown>).size);
    for (const [key, item] of value as Map<string, unknown>) {
      writeValue(out, 'string', key);
      writeValue(out, shape.map, item);
    }
  }
}

function readStruct(input: Protocol, fields: Fields): Record<string, unknown> {
  const record: Record<string, unknown> = {};
  input.readStructBegin();
  for (let next = input.readFieldBegin(); next.ftype !== STOP; next = input.readFieldBegin()) {
    const { fid, ftype } = next;
    const name = Object.keys(fields).find((key) => fields[key][0] === fid && thriftTypeOf(fields[key][1]) === ftype);
    if (name === undefined) input.skip(ftype);
    else record[name] = readValue(input, fields[name][1]);
  }
  input.readStructEnd();
  return record;
}

/** Binaries are views of the message. */
export function readValue(input: Protocol, shape: Shape): unknown {
  if (shape === 'bool') return input.readBool();
  if (shape === 'byte') return input.readByte();
  if (shape === 'i32') return input.readI32();
  if (shape === 'string') return input.readString();
  if (shape === 'binary') return input.readBinary();
  if (shape === 'i64') return input.readI64().toNumber();
  if ('fields' in shape) return readStruct(input, shape.fields);
  const items: unknown[] = [];
  for (let left = (('list' in shape) ? input.readListBegin() : input.readMapBegin()).size; left > 0; left--)
    items.push('list' in shape ? readValue(input, shape.list) : [input.readString(), readValue(input, shape.map)]);
  return 'list' in shape ? items : new Map(items as [string, unknown][]);
}
