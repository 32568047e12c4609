import type { ReactNode } from 'react';
import { t } from '../../text/text';
import { SelectField } from '../../ui/controls';

interface Props<Value> {
  label: string;
  /** The user's choice; absent while the detected value stands. */
  given: Value | undefined;
  detected: Value | undefined;
  /** For a detected value that means something other than the option of that value. */
  detectedAs?: string;
  options: readonly (readonly [Value, string])[];
  onChange(value: Value | undefined): void;
}

/** The words for a value that the user has left to detection. */
export const detectedLabel = (name: string | number | undefined): string =>
  name ? t('detected', { name }) : t('automatic');

/** A choice whose first option is what was detected. */
export function Guess<Value extends string>({
  label,
  given,
  detected,
  detectedAs,
  options,
  onChange,
}: Props<Value>): ReactNode {
  const detectedName = detectedAs ?? options.find(([value]) => value === detected)?.[1] ?? detected;
  const first = [undefined, detectedLabel(given === undefined ? detectedName : undefined)] as const;
  return (
    <SelectField<Value | undefined> label={label} value={given} options={[first, ...options]} onChange={onChange} />
  );
}
