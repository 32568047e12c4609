// What an option of a command is, and how one is made from an entry of the catalog.
import type { OptionEntry, OptionValues } from '../core/model/catalog-types';
import type { TargetRef } from '../core/model/export';
import type { FlatKind } from '../core/model/kinds';
import type { Selection, SourceRef } from '../core/model/selection';

export const COMMANDS = ['open', 'info', 'query', 'convert', 'check', 'summary', 'diff', 'completion'] as const;
export const SPARK_STEPS = ['options', 'plan', 'read', 'begin', 'write', 'commit', 'abort'] as const;

export type Command = (typeof COMMANDS)[number];

/** What the options of one run add up to. */
export interface Settings {
  source: Omit<SourceRef, 'locations'>;
  selection: Selection;
  target: Omit<TargetRef, 'location'>;
  /** What `query` prints: a table for people, or a format. */
  format: 'table' | FlatKind;
  sql?: string;
  spark?: string;
  sparkStep?: (typeof SPARK_STEPS)[number];
  json?: boolean;
  quiet?: boolean;
  quality?: boolean;
  tolerance?: number;
  electronArguments: string[];
}

export interface Option {
  /** What the value is called in the help, or its choices; absent for a flag. */
  value?: string | readonly string[];
  help: string;
  /** Whether it may be given several times. In Spark it then takes a list. */
  repeats?: boolean;
  apply(settings: Settings, value: string): void;
  /** For an option whose value is a list with commas: takes the items themselves, which may then hold commas. */
  applyItems?(settings: Settings, items: string[]): void;
}

export interface OptionGroup {
  title: string;
  commands: readonly Command[];
  /** Whether the Spark module offers these options for reading. */
  sparkReads?: boolean;
  /** Whether these say how the command line prints, so that the library does not offer them. */
  prints?: boolean;
  options: Record<string, Option>;
}

export const flag = (help: string, apply: (settings: Settings) => void): Option => ({ help, apply });
export const text = (value: string, help: string, apply: Option['apply']): Option => ({ value, help, apply });
export const choice = <Choice extends string>(
  value: readonly Choice[],
  help: string,
  apply: (settings: Settings, value: Choice) => void,
): Option => ({ value, help, apply });
export const list = (value: string, help: string, applyItems: NonNullable<Option['applyItems']>): Option => ({
  value,
  help,
  applyItems,
  apply: (settings, typed) =>
    applyItems(
      settings,
      typed.split(',').map((item) => item.trim()),
    ),
});
export const repeatedText = (value: string, help: string, apply: Option['apply']): Option => ({
  value,
  help: `${help}; may be repeated`,
  repeats: true,
  apply,
});

function typedValue({ choices, placeholder }: OptionEntry, typed: string): unknown {
  if (choices) return choices.find((one) => String(one) === typed);
  return placeholder ? typed : true;
}

/** The options of one of the catalog's tables, or those of them that are `named`. `store` is given what one sets. */
export function catalogOptions<Table extends Record<string, OptionEntry>>(
  table: Table,
  store: (settings: Settings, values: OptionValues<Table>) => void,
  named: readonly string[] = Object.keys(table),
): Record<string, Option> {
  const options = named.map((name): [string, Option] => {
    const entry = table[name];
    const implied = entry.implies ? { [entry.implies]: true } : {};
    const apply: Option['apply'] = (settings, typed) =>
      store(settings, { ...implied, [name]: typedValue(entry, typed) } as OptionValues<Table>);
    return [entry.flag, { value: entry.choices?.map(String) ?? entry.placeholder, help: entry.help, apply }];
  });
  return Object.fromEntries(options);
}
