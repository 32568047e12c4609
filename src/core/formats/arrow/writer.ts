// Batches as an Arrow IPC stream or file.
import * as arrow from 'apache-arrow';
import { isUtf8 } from 'node:buffer';
import { toArrowData, toRecordBatch } from '../../model/arrow';
import { daysFromDate, isValidDate } from '../../model/dates';
import { TidescopeError } from '../../model/errors';
import type { Message } from '../../model/message';
import { say } from '../../model/messages/columnar';
import type { Clock } from '../../model/time';
import { isText, MAX_DECIMAL_DIGITS } from '../../model/types';
import type { Field } from '../../model/types';
import { valueText } from '../../model/value-text';
import { fixedVector, isNull, vectorOf } from '../../model/vector';
import type { Batch, Vector, VectorOf } from '../../model/vector';
import { packValidity } from '../../model/vector-ops';
import { arrowSchema } from './fields';

const DECIMAL_LIMIT = 10n ** BigInt(MAX_DECIMAL_DIGITS);

const unfitValueError = (field: Field, value: unknown, reason: Message): TidescopeError =>
  new TidescopeError('unsupported', say.unfitForArrow({ value: String(value), column: field.name, reason }));

function toDays(field: Field, vector: VectorOf<'i32'>): Vector {
  const days = vector.values.map((date, row) => {
    if (isNull(vector, row)) return 0;
    if (!isValidDate(date)) throw unfitValueError(field, date, say.notCalendarDay());
    return daysFromDate(date);
  });
  return fixedVector('i32', days, vector.valid);
}

function decimalData(field: Field, vector: Vector, type: arrow.Decimal): arrow.Data {
  const words = new BigInt64Array(vector.length * 2);
  for (let row = 0; row < vector.length; row++) {
    const text = valueText('DECIMAL', vector, row);
    if (text === null) continue;
    const [whole, fraction = ''] = text.split('.');
    const digits = BigInt(whole + fraction.padEnd(type.scale, '0'));
    if (fraction.length > type.scale || digits >= DECIMAL_LIMIT || digits <= -DECIMAL_LIMIT)
      throw unfitValueError(field, text, say.decimalDigits({ digits: MAX_DECIMAL_DIGITS, scale: type.scale }));
    words[2 * row] = digits;
    words[2 * row + 1] = digits >> 64n;
  }
  const { length, valid } = vector;
  const nulls = { nullBitmap: valid && packValidity(valid), nullCount: valid ? -1 : 0 };
  return arrow.makeData({ type, length, ...nulls, data: new Uint32Array(words.buffer) });
}

/** Arrow's readers may trust that text is UTF-8, which TsFile does not promise. */
function textData(vector: Vector, type: arrow.DataType): arrow.Data {
  const data = toArrowData(vector, type);
  const bytes = data.values as Uint8Array;
  const startsInsideCharacter = (offset: number): boolean => offset < bytes.length && bytes[offset] >> 6 === 2;
  if (isUtf8(bytes) && !(data.valueOffsets as Int32Array).some(startsInsideCharacter)) return data;
  const texts = Array.from({ length: vector.length }, (_, row) => valueText('TEXT', vector, row));
  return toArrowData(vectorOf('bytes', texts), type);
}

function columnData(field: Field, vector: Vector, type: arrow.DataType): arrow.Data {
  if (field.type === 'DECIMAL') return decimalData(field, vector, type as arrow.Decimal);
  if (isText(field.type)) return textData(vector, type);
  return toArrowData(field.type === 'DATE' ? toDays(field, vector as VectorOf<'i32'>) : vector, type);
}

/** The columns of numbers share their memory with the batch. */
export function arrowBatch(
  schema: arrow.Schema,
  fields: readonly Field[],
  { length, vectors }: Batch,
): arrow.RecordBatch {
  const children = vectors.map((vector, index) =>
    columnData(fields[index], vector, schema.fields[index].type as arrow.DataType),
  );
  return toRecordBatch(schema, length, children);
}

/** Collects what the writer emits, so that it can be handed on at the reader's pace. */
class Collector extends arrow.AsyncByteQueue {
  private parts: Uint8Array[] = [];

  override write(bytes: Uint8Array): void {
    this.parts.push(bytes);
  }

  take(): Uint8Array {
    return Buffer.concat(this.parts.splice(0));
  }
}

/** The format has the schema after the magic as well as in the footer; the library's own writer leaves it out. */
class FileWriter extends arrow.RecordBatchFileWriter {
  protected override _writeSchema(schema: arrow.Schema): this {
    return super._writeSchema(schema)._writeMessage(arrow.Message.from(schema));
  }
}

/** `tableName` is the table-model name to keep, if the rows have one. Timestamps get `zone`, or else UTC. */
export async function* arrowBytes(
  fields: readonly Field[],
  clock: Clock,
  batches: AsyncIterable<Batch>,
  container: 'stream' | 'file',
  tableName?: string,
  zone?: string,
): AsyncIterable<Uint8Array> {
  const schema = arrowSchema(fields, clock, tableName, zone);
  const sink = new Collector();
  const writer = container === 'file' ? new FileWriter() : new arrow.RecordBatchStreamWriter();
  writer.reset(sink, schema);
  for await (const batch of batches) {
    writer.write(arrowBatch(schema, fields, batch));
    yield sink.take();
  }
  writer.finish();
  yield sink.take();
}
