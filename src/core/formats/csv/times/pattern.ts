// Times that the user has described in the notation of strftime.
import { TidescopeError } from '../../../model/errors';
import { say } from '../../../model/messages/csv';
import { dateOfParts } from './date-parts';
import type { DatePart, DateParts } from './date-parts';
import type { DateText } from './date-text';
import type { DateContext } from './loose-date';
import { isAbbreviation, offsetOfAbbreviation } from './zones';

type Captured = DatePart | 'epoch' | 'zone' | 'ignored';

const NUMBER = String.raw`\s?(\d{1,2})`;
const WORD = String.raw`(\p{L}+)\.?`;
const DIRECTIVES: Record<string, [Captured, string]> = {
  Y: ['year', String.raw`(\d{4})`],
  y: ['year', String.raw`(\d\d)`],
  m: ['month', NUMBER],
  b: ['month', WORD],
  B: ['month', WORD],
  h: ['month', WORD],
  d: ['day', NUMBER],
  e: ['day', NUMBER],
  j: ['dayOfYear', String.raw`(\d{1,3})`],
  H: ['hour', NUMBER],
  k: ['hour', NUMBER],
  I: ['hour', NUMBER],
  l: ['hour', NUMBER],
  M: ['minute', NUMBER],
  S: ['second', NUMBER],
  f: ['fraction', String.raw`(\d{1,9})`],
  L: ['fraction', String.raw`(\d{3})`],
  N: ['fraction', String.raw`(\d{1,9})`],
  p: ['half', String.raw`([ap]\.?m\.?)`],
  z: ['offset', String.raw`(Z|[+-]\d\d(?::?\d\d)?)`],
  Z: ['zone', '([A-Z]{2,4})'],
  s: ['epoch', String.raw`(-?\d{1,11})`],
  a: ['ignored', WORD],
  A: ['ignored', WORD],
};
const SHORTHANDS: Record<string, string> = { F: '%Y-%m-%d', T: '%H:%M:%S', R: '%H:%M', D: '%m/%d/%y' };

export interface TimePattern {
  expression: RegExp;
  /** What each of its groups holds. */
  groups: Captured[];
}

const escapeText = (text: string): string => text.replace(/[$()*+./?[\\\]^{|}]/g, '\\$&').replace(/\s+/g, '\\s+');

export function compilePattern(pattern: string): TimePattern {
  const groups: Captured[] = [];
  const spelledOut = pattern.replace(/%(.)/g, (whole, letter: string) => SHORTHANDS[letter] ?? whole);
  const pieces = (spelledOut.match(/%[-_:]?.?|[^%]+/gs) ?? []).map((piece) => {
    if (piece === '%%') return '%';
    if (piece[0] !== '%') return escapeText(piece);
    const directive = DIRECTIVES[piece.at(-1)!];
    const known = [...Object.keys(DIRECTIVES), ...Object.keys(SHORTHANDS)].map((letter) => `%${letter}`).join(' ');
    if (!directive) throw new TidescopeError('usage', say.badDirective({ directive: piece, known }));
    groups.push(directive[0]);
    return directive[1];
  });
  const hasYear = groups.includes('year') || groups.includes('epoch');
  const hasDay = groups.some((group) => group === 'month' || group === 'day' || group === 'dayOfYear');
  if (groups.length === 0 || (hasDay && !hasYear)) throw new TidescopeError('usage', say.patternLacksYear({ pattern }));
  return { expression: new RegExp(`^${pieces.join('')}$`, 'iu'), groups };
}

/** Whether it describes a time of day alone. */
export const lacksDate = ({ groups }: TimePattern): boolean => !groups.includes('year') && !groups.includes('epoch');

export function readByPattern(text: string, pattern: TimePattern, context: DateContext): DateText | undefined {
  const match = pattern.expression.exec(text);
  if (!match) return undefined;
  const parts: DateParts & Partial<Record<Captured, string>> = {};
  pattern.groups.forEach((group, at) => {
    parts[group] = match[at + 1];
  });
  const date = dateOfParts(parts);
  const word = parts.zone?.toUpperCase();
  if (!date || (word && !isAbbreviation(word))) return undefined;
  if (parts.epoch) return { ...date, secondOfDay: Number(parts.epoch), offset: 0 };
  if (lacksDate(pattern)) return { ...date, offset: 0 };
  if (!word || date.offset !== undefined) return date;
  const offset = offsetOfAbbreviation(word, context.chosenZone);
  return offset === undefined ? { ...date, doubtfulZone: word } : { ...date, offset };
}
