// Checks the values of options, one by one and then together.
import type { TidescopeError } from '../core/model/errors';
import { resampleMessages } from '../core/model/messages/resample';
import type { Selection } from '../core/model/selection';
import { commandError } from './errors';
import type { Option, Settings } from './option';

const refuse = (message: string): TidescopeError => commandError('usage', message);

export const defaultSettings = (): Settings => ({
  source: {},
  selection: {},
  target: {},
  format: 'table',
  electronArguments: [],
});

/** The value as the option takes it. `spelling` is the option's name as the user wrote it. */
export function checkValue(spelling: string, { value: choices }: Option, value: string | undefined): string {
  if (!value) throw refuse(`${spelling} needs a value.`);
  if (typeof choices === 'string') return value;
  const found = choices!.find((choice) => choice.toLowerCase() === value.toLowerCase());
  if (found === undefined) throw refuse(`${spelling} takes one of ${choices!.join(', ')}, not "${value}".`);
  return found;
}

function checkForm({ form, unfold, allColumns }: Selection): void {
  if (form === 'rows' && (unfold || allColumns))
    throw refuse(`--form rows keeps a file's own columns; it does not go with --${unfold ? 'unfold' : 'all-columns'}.`);
  if (unfold && (form === 'wide' || allColumns))
    throw refuse('--unfold makes a narrow table; it does not go with the wide form.');
  if (allColumns && form === 'narrow')
    throw refuse('--all-columns adds to the wide form; it does not go with --form narrow.');
}

function checkResampling({ form, every, aggregates, fill }: Selection): void {
  if (every === undefined && (aggregates ?? fill))
    throw refuse(`--${aggregates ? 'aggregate' : 'fill'} needs an interval, such as --every 1h.`);
  if (every !== undefined && form === 'rows') throw refuse(resampleMessages.notAsSaved().text);
}

const selectsByTime = ({ form, from, to, patterns, unfold, every }: Selection): boolean =>
  [form, from, to, patterns, unfold, every].some((part) => part !== undefined);

/** Call this once all options are applied. It refuses those that clash, and adds what they imply. */
export function completeSettings({ source, selection }: Settings): void {
  checkForm(selection);
  checkResampling(selection);
  if (selectsByTime(selection)) source.seeksTime = true;
}
