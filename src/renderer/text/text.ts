import { CATALOG } from './catalog';

export type Language = 'en' | 'zh';
export type TextKey = keyof typeof CATALOG;

type Slots<Text> = Text extends `${string}{${infer Slot}}${infer Rest}`
  ? (Slot extends `${infer Name}|${string}` ? Name : Slot) | Slots<Rest>
  : never;
type Values<Key extends TextKey> = [Slots<(typeof CATALOG)[Key][0]>] extends [never]
  ? []
  : [Record<Slots<(typeof CATALOG)[Key][0]>, string | number>];

/** Keys whose text has no slots. */
export type PlainKey = { [Key in TextKey]: Values<Key> extends [] ? Key : never }[TextKey];

let language: Language = 'en';

export function setLanguage(chosen: Language): void {
  language = chosen;
}

export const currentLanguage = (): Language => language;

const grouped = new Intl.NumberFormat('en-US');
export const formatCount = (count: number): string => grouped.format(count);

/** A text of the catalog. `{name}` is a value; `{n|row|rows}` is the word that fits the number `n`. */
export function t<Key extends TextKey>(key: Key, ...[values]: Values<Key>): string {
  return CATALOG[key][language === 'en' ? 0 : 1].replace(
    /\{(\w+)(?:\|(.*?)\|(.*?))?\}/g,
    (_, name: string, one?: string, many?: string) => {
      const value = (values as Record<string, string | number>)[name];
      if (one !== undefined) return value === 1 ? one : many!;
      return typeof value === 'number' ? formatCount(value) : value;
    },
  );
}
