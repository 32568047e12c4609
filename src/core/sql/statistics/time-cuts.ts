// Works out where an aggregation cuts time, from the constants in its text.
import { bucketWidthOf, DAY_US } from '../../model/buckets';
import type { BucketWidth } from '../../model/buckets';
import type { TimeCuts } from '../../model/condensing';
import { printNames } from '../dialect/parser';
import type { Evaluate } from '../dialect/parser';
import type { Aggregation } from './read-aggregation';

/** A time that is compared with any other type is converted to it first, which may round it. */
const TYPED_INTEGER = /^(?:TINYINT|SMALLINT|INTEGER|BIGINT|HUGEINT) (-?\d+)$/;
const PARTS_OF_WIDTH = /^(-?\d+) (-?\d+) (-?\d+)$/;

/** An error would end the transaction, so each constant is tried. The query itself then reports the error. */
const tried = (text: string): string => `coalesce(try(${text}), '')`;

function widthAsText(width: string): string {
  const part = (name: string): string => `date_part('${name}', (${width})::interval)`;
  const micros = `${part('hour')} * 3600000000 + ${part('minute')} * 60000000 + ${part('microsecond')}`;
  return `concat_ws(' ', ${part('year')} * 12 + ${part('month')}, ${part('day')}, ${micros})`;
}

function readWidth(text: string): BucketWidth | undefined {
  const parts = PARTS_OF_WIDTH.exec(text);
  return parts ? bucketWidthOf(Number(parts[1]), Number(parts[2]), BigInt(parts[3])) : undefined;
}

/** About how many microseconds a bucket lasts. */
export const lengthOf = (width: BucketWidth): number =>
  'micros' in width ? Number(width.micros) : width.months * 30 * Number(DAY_US);

/** Undefined if a constant is not one by which time can be cut exactly. */
export async function evaluateCuts({ bounds, widths }: Aggregation, evaluate: Evaluate): Promise<TimeCuts | undefined> {
  const constants = [...bounds.map(({ constant }) => constant), ...widths];
  if (constants.length === 0) return { starts: [], widths: [] };
  const printed = await printNames(constants, evaluate);
  const texts = await evaluate(
    printed.map((text, at) => tried(at < bounds.length ? `typeof(${text}) || ' ' || (${text})` : widthAsText(text))),
  );
  const cuts: TimeCuts = { starts: [], widths: [] };
  for (const [at, { steps }] of bounds.entries()) {
    const digits = TYPED_INTEGER.exec(texts[at])?.[1];
    if (digits === undefined) return undefined;
    cuts.starts.push(...steps.map((step) => BigInt(digits) + step));
  }
  for (const text of new Set(texts.slice(bounds.length))) {
    const width = readWidth(text);
    if (!width) return undefined;
    cuts.widths.push(width);
  }
  return cuts;
}
