// Which columns could say what a row is about, judged by their names, their types and their first cells.
import { isFloat, isText } from '../../model/types';
import type { Field } from '../../model/types';
import { valueText } from '../../model/value-text';
import type { Batch, Vector } from '../../model/vector';

/** Each one costs time whenever times repeat. Real files have a handful. */
const MAX_CANDIDATES = 24;
const SAMPLED_CELLS = 200;

/** Whole words of a name that says which thing was measured. */
const LABEL_WORDS = new Set(
  `id ids uid uuid guid no nr key code name label tag tagname item point pointname signal series metric variable parameter
  param field measurement channel device sensor probe station site location plant machine asset turbine meter host
  hostname node entity serial symbol ticker deviceid sensorid stationid siteid meterid tagid assetid nodeid gerät
  messstelle zähler capteur`.split(/\s+/),
);
const LABEL_ENDINGS = /(?:编号|名称|设备|测点|站点|位号)$/;
/** The last word of a name that says what was read. */
const READING_WORDS = new Set(
  `value val reading state status quality flag level mode count total error alarm message msg comment note event result
  wert`.split(/\s+/),
);
/** Grids of measurements are told apart by these, although they are fractions. */
const COORDINATE_WORDS = new Set('lat latitude lon lng longitude depth height altitude'.split(' '));
const NUMBER = /^[+-]?\d+(?:[.,]\d+)?(?:e[+-]?\d+)?(?:\s*[^\d\s]{1,5})?$/i;

export interface Candidate {
  column: number;
  /**
   * `key`: the file or its folders say so. `named`: its name says so. `text` and `number`: only the way that its values
   * come round again can show it.
   */
  kind: 'key' | 'named' | 'text' | 'number';
  /** Its name is that of a reading, such as `state`, so it takes strong evidence. */
  isDoubtful: boolean;
}

const wordsOf = (name: string): string[] =>
  name
    .replace(/[([].*[)\]]\s*$/, '')
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .split(/[^\p{L}\p{N}]+/u)
    .filter(Boolean);

/** Readings become text when a few of them are words, such as "unavailable", or when they carry a unit. */
function holdsReadings(vector: Vector, length: number): boolean {
  const cells = Array.from({ length: Math.min(length, SAMPLED_CELLS) }, (_, row) => valueText('TEXT', vector, row));
  const filled = cells.filter((cell) => cell !== null);
  const numbers = filled.filter((cell) => NUMBER.test(cell));
  const areCodes = numbers.every((cell) => /^\w+$/.test(cell)) && numbers.length === filled.length;
  return numbers.length * 2 > filled.length && !areCodes;
}

function judgeColumn(
  { name, type, scale }: Field,
  vector: Vector,
  length: number,
): Omit<Candidate, 'column'> | undefined {
  const last = wordsOf(name).at(-1) ?? '';
  const isReading = wordsOf(name).some((word) => READING_WORDS.has(word)) && last !== 'id' && last !== 'name';
  const isNamed = !isReading && (LABEL_WORDS.has(last) || LABEL_ENDINGS.test(name));
  const isWhole = type === 'INT32' || type === 'INT64' || (type === 'DECIMAL' && !scale);
  const isFraction = isFloat(type);
  // A column with a whole path for its name is a series.
  if (name.startsWith('root.')) return undefined;
  if (isText(type)) {
    if (last !== 'id' && holdsReadings(vector, length)) return undefined;
    return { kind: isNamed ? 'named' : 'text', isDoubtful: isReading };
  }
  // An integer called `meter` or `sensor` may as well be what that meter read.
  const isIdentifier = isNamed && /^(?:.*id|no|nr|key|serial)$/.test(last);
  if (isIdentifier && (isWhole || isFraction)) return { kind: 'named', isDoubtful: false };
  const mayCount = isWhole ? !isReading : isFraction && COORDINATE_WORDS.has(last);
  return mayCount ? { kind: 'number', isDoubtful: !isNamed } : undefined;
}

/** In the order of the columns. `free` are those without a role, and at least one of them is left for values. */
export function findCandidates(
  fields: readonly Field[],
  sample: Batch,
  free: readonly number[],
  keyColumns: readonly number[],
): Candidate[] {
  const all = free.flatMap((column): Candidate[] => {
    if (keyColumns.includes(column)) return [{ column, kind: 'key', isDoubtful: false }];
    const judged = judgeColumn(fields[column], sample.vectors[column], sample.length);
    return judged ? [{ column, ...judged }] : [];
  });
  const kinds = ['key', 'named', 'text', 'number'];
  const rank = ({ kind, isDoubtful }: Candidate): number => kinds.indexOf(kind) + (isDoubtful ? kinds.length : 0);
  const likeliest = all.sort((a, b) => rank(a) - rank(b)).slice(0, Math.min(MAX_CANDIDATES, free.length - 1));
  return likeliest.sort((a, b) => a.column - b.column);
}
