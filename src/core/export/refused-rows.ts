// Keeps the rows that a server does not take, and saves them as a flat file that can be converted to it again.
import { tagNamesOf, toTimedBatch, withoutEmptyRows } from '../model/device-rows';
import { matchExtension, writtenFormatAt } from '../model/kinds';
import type { Message } from '../model/message';
import { planMessages } from '../model/messages/plan';
import type { DeviceHead, DeviceRows, Measurement } from '../model/series';
import { streamedTable } from '../model/table';
import type { Table } from '../model/table';
import type { Clock } from '../model/time';
import { VECTOR_KIND } from '../model/types';
import type { Field } from '../model/types';
import { constantText, nullVector } from '../model/vector';
import type { Batch, Vector } from '../model/vector';
import { sliceBatch } from '../model/vector-ops';
import { FrameStore } from '../table/frame-store';
import type { StoredFrame } from '../table/frame-store';

/** Most columns of a row may be null, so a batch is bounded by its cells. */
const BATCH_CELLS = 1 << 20;

interface Piece extends DeviceHead {
  frame: StoredFrame;
}

/** How pieces are laid out as rows: the columns that name the device, and the column of each measurement. */
interface Layout {
  labels: Field[];
  labelsOf(piece: Piece): (string | null)[];
  fieldOf(piece: Piece, measurement: Measurement): Field;
}

/** The tree is saved narrow, unless one name has several types. Only the wide form can hold those. */
function chooseLayout(pieces: Piece[]): Layout {
  const fieldOf: Layout['fieldOf'] = (_, { name, type }) => ({ name, type });
  if (pieces[0].schema) {
    const labels = tagNamesOf(pieces[0].schema).map((name): Field => ({ name, type: 'STRING', role: 'tag' }));
    return { labels, labelsOf: ({ device }) => labels.map((_, at) => device.table!.tags[at] ?? null), fieldOf };
  }
  const measurements = pieces.flatMap((piece) => piece.measurements);
  const types = new Map(measurements.map(({ name, type }) => [name, type]));
  if (measurements.every(({ name, type }) => types.get(name) === type))
    return {
      labels: [{ name: 'Device', type: 'TEXT', role: 'device' }],
      labelsOf: ({ device }) => [device.path],
      fieldOf,
    };
  return {
    labels: [],
    labelsOf: () => [],
    fieldOf: ({ device: { path } }, { name, type }) => ({
      name: `${path}.${name}`,
      type,
      series: { device: path, measurement: name },
    }),
  };
}

export class RefusedRows {
  private readonly store = new FrameStore(0);
  /** By the name of their table. The tree's is the empty name. */
  private readonly pieces = new Map<string, Piece[]>();

  constructor(
    private readonly location: string,
    private readonly writeFile: (table: Table, location: string) => Promise<void>,
  ) {}

  /** Wait for one call before making the next. Values that were stored must be null. */
  async add(rows: DeviceRows): Promise<void> {
    const { device, schema, measurements, times, vectors } = withoutEmptyRows(rows);
    if (times.length === 0) return;
    const frame = await this.store.add(toTimedBatch({ times, vectors }));
    const name = schema?.name ?? '';
    (this.pieces.get(name) ?? this.pieces.set(name, []).get(name)!).push({ device, schema, measurements, frame });
  }

  private tableOf(pieces: Piece[], clock: Clock): Table {
    const { store } = this;
    const { labels, labelsOf, fieldOf } = chooseLayout(pieces);
    const named = pieces.flatMap((piece) => piece.measurements.map((measurement) => fieldOf(piece, measurement)));
    const values = [...new Map(named.map((field) => [field.name, field])).values()];
    const step = Math.ceil(BATCH_CELLS / values.length);
    async function* batches(): AsyncGenerator<Batch> {
      for (const piece of pieces) {
        const whole = await store.read(piece.frame);
        const places = new Map(piece.measurements.map((measurement, at) => [fieldOf(piece, measurement).name, at + 1]));
        for (let start = 0; start < whole.length; start += step) {
          const { length, vectors } = sliceBatch(whole, start, Math.min(whole.length, start + step));
          const vectorFor = ({ name, type }: Field): Vector =>
            places.has(name) ? vectors[places.get(name)!] : nullVector(VECTOR_KIND[type], length);
          const texts = labelsOf(piece).map((label) => constantText(label, length));
          yield { length, vectors: [vectors[0], ...texts, ...values.map(vectorFor)] };
        }
      }
    }
    const time: Field = { name: 'Time', type: 'TIMESTAMP', role: 'time' };
    return streamedTable({ fields: [time, ...labels, ...values], clock }, batches());
  }

  /** A file holds one table, so where there are several, each file's name gets its table's before the extension. */
  private locationOf(table: string): string {
    const { location } = this;
    if (this.pieces.size === 1) return location;
    const stemLength = location.length - matchExtension(location, writtenFormatAt(location)!.extensions)!.length;
    return `${location.slice(0, stemLength)}${table}.${location.slice(stemLength)}`;
  }

  /** Says where the rows are and how to try again. Without any rows, no file is written. */
  async save(clock: Clock): Promise<Message[]> {
    const messages: Message[] = [];
    for (const [table, pieces] of this.pieces) {
      const location = this.locationOf(table);
      await this.writeFile(this.tableOf(pieces, clock), location);
      const n = pieces.reduce((sum, { frame }) => sum + frame.length, 0);
      const tags = table ? tagNamesOf(pieces[0].schema!).join() : '';
      const options = `--table ${table}${tags && ` --device-columns "${tags}"`}`;
      messages.push(
        table
          ? planMessages.savedRefusedOfTable({ n, location, table, options })
          : planMessages.savedRefused({ n, location }),
      );
    }
    return messages;
  }

  close(): Promise<void> {
    return this.store.close();
  }
}
