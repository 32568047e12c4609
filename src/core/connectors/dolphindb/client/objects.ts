// Reads the objects of a reply. Each begins with a type byte and a form byte.
import { TidescopeError } from '../../../model/errors';
import { say } from '../../../model/messages/dolphindb';
import { MAX_DECIMAL_DIGITS } from '../../../model/types';
import { valueText } from '../../../model/value-text';
import { bytesVector, vectorOf } from '../../../model/vector';
import type { BytesVector, Vector } from '../../../model/vector';
import { takeVector } from '../../../model/vector-ops';
import { joinMixedValues, readArrays } from './spelled';
import { ARRAY_OF, TYPE, TYPES } from './types';
import { fixedWidthVector } from './vectors';
import type { Wire } from './wire';

export const FORM = { scalar: 0, vector: 1, pair: 2, dictionary: 5, table: 6 } as const;
/** Added to SYMBOL when a vector comes as codes into a list of strings. */
const EXTENDED = 128;
const MAX_DEPTH = 16;
const MAX_COUNT = 1 << 28;

export interface Values {
  kind: 'scalar' | 'vector';
  code: number;
  vector: Vector;
}

export type DdbObject =
  | Values
  | { kind: 'tuple'; items: DdbObject[] }
  | { kind: 'dictionary'; entries: Map<string, DdbObject> }
  | { kind: 'table'; length: number; columns: Map<string, Values> };

export const textsOf = ({ code, vector }: Values): (string | null)[] =>
  Array.from({ length: vector.length }, (_, row) => valueText(TYPES[code]!.type, vector, row));

/** The elements of a tuple or a vector; a scalar is its own only element. */
export function itemsOf(object: DdbObject): DdbObject[] {
  if (object.kind === 'tuple') return object.items;
  if (object.kind !== 'vector') return [object];
  return Array.from({ length: object.vector.length }, (_, row) => ({
    kind: 'scalar',
    code: object.code,
    vector: takeVector(object.vector, Int32Array.of(row)),
  }));
}

export class ObjectReader {
  /** The columns of one table share their lists of symbols. */
  private readonly symbolLists = new Map<number, Vector>();

  constructor(
    private readonly wire: Wire,
    private readonly depth = 0,
  ) {}

  async header(): Promise<{ code: number; form: number }> {
    const [code, form] = await this.wire.take(2);
    return { code, form };
  }

  async count(): Promise<number> {
    const count = await this.wire.int32();
    if (count < 0 || count > MAX_COUNT) throw this.wire.fault(say.badCount({ count }));
    return count;
  }

  /** The empty string is the null of text. */
  private async strings(length: number): Promise<BytesVector> {
    const { bytes, ends: stops } = await this.wire.takeTerminated(length, 0);
    const starts = Int32Array.from(stops, (_, row) => stops[row - 1] ?? 0);
    const ends = Int32Array.from(stops, (stop) => stop - 1);
    return bytesVector(
      new Uint8Array(bytes),
      starts,
      ends,
      Uint8Array.from(ends, (end, row) => Number(end > starts[row])),
    );
  }

  private async symbols(length: number): Promise<Vector> {
    const id = await this.wire.int32();
    const fresh = await this.strings(await this.count());
    const list = this.symbolLists.get(id) ?? this.symbolLists.set(id, fresh).get(id)!;
    const codes = new Int32Array(new Uint8Array(await this.wire.take(length * 4)).buffer);
    // Code 0 is the empty string, even where the list is left empty.
    if (codes.some((code) => code < 0 || code >= Math.max(1, list.length))) throw this.wire.fault(say.unlistedSymbol());
    return takeVector(list, list.length ? codes : codes.fill(-1));
  }

  private async scale(code: number): Promise<number> {
    const scale = TYPES[code]!.type === 'DECIMAL' ? await this.wire.int32() : 0;
    if (scale < 0 || scale > MAX_DECIMAL_DIGITS) throw this.wire.fault(say.badScale({ scale }));
    return scale;
  }

  private async values(code: number, length: number, isScalar: boolean): Promise<Vector> {
    if (code === TYPE.SYMBOL + EXTENDED) return this.symbols(length);
    const info = TYPES[code];
    if (!info || (isScalar && info.isSpelled))
      throw new TidescopeError('unsupported', say.unreadValues({ server: this.wire.server, code }));
    if (code > ARRAY_OF) return readArrays(this.wire, code - ARRAY_OF, length, await this.scale(code - ARRAY_OF));
    if (code === TYPE.BLOB) {
      const blobs = [];
      for (let row = 0; row < length; row++) blobs.push(await this.wire.take(await this.wire.int32()));
      return vectorOf(
        'bytes',
        blobs.map((blob) => (blob.length ? blob : null)),
      );
    }
    if (info.widthBytes === undefined) return this.strings(length);
    const scale = await this.scale(code);
    // A VOID scalar takes a byte, a VOID vector none.
    const bytes = await this.wire.take(isScalar ? Math.max(1, info.widthBytes) : length * info.widthBytes);
    return fixedWidthVector(code, new Uint8Array(bytes).buffer, length, scale);
  }

  private async table(): Promise<DdbObject> {
    const [length, width] = [await this.count(), await this.count()];
    const [, ...names] = textsOf({ kind: 'vector', code: TYPE.STRING, vector: await this.strings(width + 1) });
    const columns = new Map<string, Values>();
    for (const name of names) {
      const column = await this.read();
      if (column.kind !== 'vector' || column.vector.length !== length)
        throw this.wire.fault(say.misfitColumn({ name: String(name) }));
      columns.set(name ?? '', column);
    }
    return { kind: 'table', length, columns };
  }

  async body({ code, form }: { code: number; form: number }): Promise<DdbObject> {
    if (this.depth > MAX_DEPTH) throw this.wire.fault(say.endlessNesting());
    const inner = (): Promise<DdbObject> => new ObjectReader(this.wire, this.depth + 1).read();
    if (form === FORM.scalar) return { kind: 'scalar', code, vector: await this.values(code, 1, true) };
    if (form === FORM.table) return new ObjectReader(this.wire, this.depth + 1).table();
    if (form === FORM.dictionary) {
      const [keys, values] = [await inner(), itemsOf(await inner())];
      if (keys.kind !== 'vector' || keys.vector.length !== values.length) throw this.wire.fault(say.misfitKeys());
      return { kind: 'dictionary', entries: new Map(textsOf(keys).map((key, at) => [key ?? '', values[at]])) };
    }
    if (form !== FORM.vector && form !== FORM.pair) throw this.wire.fault(say.badForm({ form }));
    const length = await this.count();
    await this.wire.int32();
    if (code !== TYPE.ANY && code !== TYPE.IOTANY)
      return { kind: 'vector', code: code % EXTENDED, vector: await this.values(code, length, false) };
    const items: DdbObject[] = [];
    while (items.length < length) items.push(await inner());
    if (code === TYPE.ANY) return { kind: 'tuple', items };
    if (!items.every((item): item is Values => item.kind === 'vector')) throw this.wire.fault(say.misfitMixed());
    return { kind: 'vector', code, vector: joinMixedValues(this.wire, items) };
  }

  async read(): Promise<DdbObject> {
    return this.body(await this.header());
  }
}
