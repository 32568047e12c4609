import type { ReactNode } from 'react';
import type { OptionEntry } from '../../core/model/catalog-types';
import { labelText } from '../text/labels';
import { t } from '../text/text';
import { CheckField, SelectField, TextField } from './controls';

type Value = string | number | boolean | undefined;

interface Props {
  option: OptionEntry;
  value: Value;
  /** Choices that are not offered. */
  without?: readonly unknown[];
  onChange(value: Value): void;
}

export const isSwitch = ({ choices, placeholder }: OptionEntry): boolean => !choices && !placeholder;

/** The control for an option of the catalog: a list, a text or a check box. It is nothing if the option has no field. */
export function OptionField({ option, value, without, onChange }: Props): ReactNode {
  const { field, choices } = option;
  if (!field) return null;
  const label = labelText(field.label);
  if (isSwitch(option)) return <CheckField label={label} checked={Boolean(value)} onChange={onChange} />;
  if (!choices)
    return <TextField label={label} value={String(value ?? '')} onChange={(text) => onChange(text || undefined)} />;
  const options: (readonly [Value, string])[] = field.choices
    ? field.choices.map(([choice, text]) => [choice, labelText(text)])
    : [[undefined, t('automatic')], ...choices.map((choice) => [choice, String(choice)] as const)];
  const offered = options.filter(([choice]) => !without?.includes(choice));
  return <SelectField label={label} value={value} options={offered} onChange={onChange} />;
}
