// The Arrow streams of a Spark result as our columns.
import * as arrow from 'apache-arrow';
import { columnOf } from '../formats/arrow/library-data';
import type { ArrowColumn } from '../formats/arrow/library-data';
import { TidescopeError } from '../model/errors';
import type { Message } from '../model/message';
import { say } from '../model/messages/spark';
import type { Field } from '../model/types';
import { valueText } from '../model/value-text';
import { vectorOf } from '../model/vector';
import type { Batch } from '../model/vector';

const { DataType } = arrow;

/** One value as JSON, with every digit. Arrow's own getters round timestamps and ignore a decimal's scale. */
function jsonAt(data: arrow.Data, row: number): string {
  const { type, children } = data;
  if (!data.getValid(row) || DataType.isNull(type)) return 'null';
  if (DataType.isStruct(type))
    return `{${children.map((child, at) => `${JSON.stringify(type.children[at].name)}:${jsonAt(child, row)}`).join(',')}}`;
  if (DataType.isList(type) || DataType.isMap(type)) {
    const valueOffsets = data.valueOffsets as Int32Array | BigInt64Array;
    const [start, end] = [Number(valueOffsets[row]), Number(valueOffsets[row + 1])];
    return `[${Array.from({ length: end - start }, (_, at) => jsonAt(children[0], start + at)).join(',')}]`;
  }
  const column = columnOfSpark(type, say.nestedValue());
  const text = valueText(column.type, column.read(data.slice(row, 1)), 0)!;
  return /^(TEXT|STRING|BLOB|DATE)$/.test(column.type) || /^-?[NI]/.test(text) ? JSON.stringify(text) : text;
}

function columnOfSpark(type: arrow.DataType, name: Message | string): ArrowColumn {
  if (DataType.isStruct(type) || DataType.isList(type) || DataType.isMap(type)) {
    const textAt = (data: arrow.Data, row: number): string | null => (data.getValid(row) ? jsonAt(data, row) : null);
    return {
      type: 'STRING',
      read: (data) =>
        vectorOf(
          'bytes',
          Array.from({ length: data.length }, (_, row) => textAt(data, row)),
        ),
    };
  }
  const column = columnOf(type);
  if (column) return column;
  // eslint-disable-next-line @typescript-eslint/no-base-to-string -- Each of Arrow's types has its own toString.
  throw new TidescopeError('unsupported', say.unshownType({ name, type: String(type) }));
}

/** Waits for the first stream, which has the columns. */
export async function readResult(
  streams: AsyncGenerator<Uint8Array>,
): Promise<{ fields: Field[]; batches: AsyncIterable<Batch> }> {
  const open = (bytes: Uint8Array): arrow.RecordBatchReader =>
    arrow.RecordBatchReader.from(new Uint8Array(bytes)).open();
  const first = await streams.next();
  const named = first.done ? [] : open(first.value).schema.fields;
  const columns = named.map(({ name, type }) => columnOfSpark(type as arrow.DataType, name));
  async function* batches(): AsyncGenerator<Batch> {
    try {
      for (let next = first; !next.done; next = await streams.next())
        for (const { numRows, data } of open(next.value))
          if (numRows) yield { length: numRows, vectors: columns.map(({ read }, at) => read(data.children[at])) };
    } finally {
      await streams.return(undefined);
    }
  }
  return {
    fields: columns.map(({ read, ...column }, at) => ({ name: named[at].name, ...column })),
    batches: batches(),
  };
}
