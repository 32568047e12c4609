// An error or notice as data: a key and its values. The wordings are in `messages/`, one file for each area.
import type { TimeUnit } from './time';

/** What the window can offer a button for. */
export type Remedy =
  | 'badCells'
  | 'dateOrder'
  | 'decimalMark'
  | 'dialect'
  | 'encoding'
  | 'importSettings'
  | 'timeUnit'
  | 'timeZone'
  | 'shownZone'
  | 'chooseTable'
  | 'clearRange'
  | 'reload'
  | 'exportSettings'
  | 'password'
  | 'connection';

/**
 * The wordings of one message. Their slots are:
 * - `{name}`: a text, a number or another message. `{name:optional}` may be left out.
 * - `{name:capital}` starts with a capital letter, and `{name:clause}` loses its full stop.
 * - `{n:count}`: a number with its thousands grouped. `{n|row|rows}`: the word that fits the number.
 * - `{at:time}`: a `timeValue`. The command line prints its integer, and the window its date.
 * - `{names:list}`, `:and`, `:or`, `:clauses`, `:sentences`: a list, joined as the language does it.
 *   `:choices` joins it as "a, b or c".
 */
export interface Wordings {
  /** For the command line, Spark and programs. */
  en: string;
  /** For the window, where `en` does not suit it: it names controls, not flags. */
  window?: string;
  /** For the window in Simplified Chinese. */
  zh: string;
  remedy?: Remedy;
}

/** Without a unit, it is on the clock of the source that the message is about. */
export interface TimeValue {
  /** The integer as text, since JSON has no bigint. */
  time: string;
  unit?: TimeUnit;
}

export const timeValue = (time: bigint, unit?: TimeUnit): TimeValue => ({ time: String(time), unit });

export type Item = string | number | Message;
export type Value = Item | TimeValue | readonly Item[] | undefined;

/** It is JSON, so it crosses threads and processes. */
export interface Message {
  /** `area.name` */
  key: string;
  values: Record<string, Value>;
  /** As the command line words it. */
  text: string;
}

export type ListStyle = 'list' | 'and' | 'or' | 'clauses' | 'sentences';

/** How one audience writes the values in slots. */
export interface Style {
  joints: Record<ListStyle, string>;
  time(value: TimeValue): string;
  nested(message: Message): string;
}

export const ENGLISH_JOINTS: Style['joints'] = { list: ', ', and: ' and ', or: ' or ', clauses: '; ', sentences: ' ' };

const COMMAND_LINE: Style = { joints: ENGLISH_JOINTS, time: ({ time }) => time, nested: ({ text }) => text };

export const SLOT = /\{(\w+)(?::(\w+)|\|(.*?)\|(.*?))?\}/g;

export const isMessage = (value: Value): value is Message => typeof value === 'object' && 'key' in value;

/** A count as English writes it: 10,080. */
export const groupDigits = (count: number): string => count.toFixed().replace(/\B(?=(\d{3})+$)/g, ',');

function writeList(items: readonly Item[], format: ListStyle | 'choices', style: Style): string {
  const texts = items.map((item) => writeValue(item, undefined, style));
  const { joints } = style;
  if (format !== 'choices') return texts.join(joints[format]);
  return texts.length > 1 ? texts.slice(0, -1).join(joints.list) + joints.or + texts.at(-1) : texts.join('');
}

function writeValue(value: Value, format: string | undefined, style: Style): string {
  if (value === undefined) return '';
  if (format === 'time') return style.time(value as TimeValue);
  if (format === 'count') return groupDigits(value as number);
  if (Array.isArray(value)) return writeList(value, format as ListStyle | 'choices', style);
  const item = value as Item;
  const text = typeof item === 'object' ? style.nested(item) : String(item);
  if (format === 'capital') return text.charAt(0).toUpperCase() + text.slice(1);
  return format === 'clause' ? text.replace(/[.。]$/, '') : text;
}

export function fillSlots(wording: string, values: Message['values'], style: Style): string {
  return wording.replace(SLOT, (_, name: string, format?: string, one?: string, many?: string) => {
    if (one === undefined) return writeValue(values[name], format, style);
    return values[name] === 1 ? one : many!;
  });
}

type Slots<Text> = Text extends `${string}{${infer Slot}}${infer Rest}` ? Slot | Slots<Rest> : never;
type SlotName<Slot> = Slot extends `${infer Name}${':' | '|'}${string}`
  ? Name extends `${infer First}|${string}`
    ? First
    : Name
  : Slot;
type SlotValue<Slot> = Slot extends `${string}:${infer Format extends keyof FormatValues}`
  ? FormatValues[Format]
  : Slot extends `${string}|${string}`
    ? number
    : Item;
interface FormatValues extends Record<ListStyle, readonly Item[]> {
  choices: readonly Item[];
  count: number;
  time: TimeValue;
  optional: Item | undefined;
}
type Values<Slot extends string> = { [Each in Slot as SlotName<Each>]: SlotValue<Each> };
type Maker<Slot extends string> = [Slot] extends [never] ? () => Message : (values: Values<Slot>) => Message;
type Makers<Area extends Record<string, Wordings>> = {
  [Name in keyof Area]: Maker<Slots<Area[Name]['en'] | Area[Name]['window' & keyof Area[Name]]>>;
};

/** The wordings of the areas that have been loaded, by area and name. */
export const AREAS = new Map<string, Record<string, Wordings>>();

/** Gives a function for each entry, which takes the values of its slots and makes the message. */
export function defineMessages<const Area extends Record<string, Wordings>>(area: string, entries: Area): Makers<Area> {
  AREAS.set(area, entries);
  const makers: Record<string, (values?: Message['values']) => Message> = {};
  for (const name in entries)
    makers[name] = (values = {}) => ({
      key: `${area}.${name}`,
      values,
      text: fillSlots(entries[name].en, values, COMMAND_LINE),
    });
  return makers as Makers<Area>;
}

/** The same message with one text replaced by another in all its values, such as a draft's name by its target's. */
export function replaceInMessage({ key, values, text }: Message, from: string, to: string): Message {
  const replaceIn = (value: Value): Value => {
    if (typeof value === 'string') return value.split(from).join(to);
    if (Array.isArray(value)) return value.map(replaceIn) as Item[];
    return isMessage(value) ? replaceInMessage(value, from, to) : value;
  };
  const replaced = Object.entries(values).map(([name, value]) => [name, replaceIn(value)] as const);
  return { key, values: Object.fromEntries(replaced), text: text.split(from).join(to) };
}
