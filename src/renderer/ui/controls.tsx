import { CircleAlert, CircleCheck, Info, LoaderCircle, TriangleAlert } from 'lucide-react';
import type { LucideIcon } from 'lucide-react';
import { useId } from 'react';
import type { ButtonHTMLAttributes, InputHTMLAttributes, ReactNode } from 'react';

interface ToolProps extends ButtonHTMLAttributes<HTMLButtonElement> {
  icon: LucideIcon;
  label: string;
  /** Whether the label is written beside the icon. */
  spelled?: boolean;
  pressed?: boolean;
}

export function Tool({ icon: Icon, label, spelled, pressed, className = '', ...rest }: ToolProps): ReactNode {
  return (
    <button
      type="button"
      className={`tool ${className}`}
      aria-label={label}
      title={label}
      aria-pressed={pressed}
      {...rest}
    >
      <Icon />
      {spelled && <span>{label}</span>}
    </button>
  );
}

interface ChoiceProps<Value> {
  label: string;
  value: Value;
  options: readonly (readonly [Value, string])[];
  onChange(value: Value): void;
  disabled?: boolean;
}

export function Segments<Value>({ label, value, options, onChange, disabled }: ChoiceProps<Value>): ReactNode {
  const name = useId();
  return (
    <div className="segments" role="radiogroup" aria-label={label}>
      {options.map(([option, text]) => (
        <label key={text}>
          <input
            type="radio"
            name={name}
            checked={option === value}
            disabled={disabled}
            onChange={() => onChange(option)}
          />
          {text}
        </label>
      ))}
    </div>
  );
}

export function Select<Value>({
  label,
  value,
  options,
  onChange,
  disabled,
  id,
}: ChoiceProps<Value> & { id?: string }): ReactNode {
  return (
    <select
      id={id}
      aria-label={label}
      title={label}
      disabled={disabled}
      value={String(value)}
      onChange={({ target }) => onChange(options[target.selectedIndex][0])}
    >
      {options.map(([option, text]) => (
        <option key={String(option)} value={String(option)}>
          {text}
        </option>
      ))}
    </select>
  );
}

/** Options that are shown as they are spelled. */
export const plainOptions = <Value extends string>(values: readonly Value[]): [Value, string][] =>
  values.map((value) => [value, value]);

export function SelectField<Value>(props: ChoiceProps<Value>): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{props.label}</label>
      <Select {...props} id={id} />
    </div>
  );
}

interface TextFieldProps extends Omit<InputHTMLAttributes<HTMLInputElement>, 'onChange'> {
  label: string;
  hint?: string;
  onChange(text: string): void;
  /** Buttons beside the input. */
  children?: ReactNode;
}

export function TextField({ label, hint, value, onChange, children, ...rest }: TextFieldProps): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <div className="row">
        <input
          id={id}
          className="grow"
          value={value ?? ''}
          aria-describedby={hint && `${id}-hint`}
          onChange={({ target }) => onChange(target.value)}
          {...rest}
        />
        {children}
      </div>
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

interface CheckProps {
  label: string;
  checked: boolean | undefined;
  onChange(checked: boolean): void;
  disabled?: boolean;
  role?: 'switch';
}

export function CheckField({ label, checked = false, onChange, ...rest }: CheckProps): ReactNode {
  return (
    <label className="check">
      <input type="checkbox" checked={checked} onChange={({ target }) => onChange(target.checked)} {...rest} />
      {label}
    </label>
  );
}

const LEVEL_ICONS = { info: Info, success: CircleCheck, warning: TriangleAlert, loss: CircleAlert, error: CircleAlert };

interface MessageProps {
  level: keyof typeof LEVEL_ICONS;
  children: ReactNode;
  actions?: ReactNode;
}

export function Message({ level, children, actions }: MessageProps): ReactNode {
  const Icon = LEVEL_ICONS[level];
  return (
    <div className={`message ${level}`} role={level === 'info' || level === 'success' ? 'status' : 'alert'}>
      <Icon />
      <span className="grow">{children}</span>
      {actions}
    </div>
  );
}

export const Spinner = (): ReactNode => <LoaderCircle className="spinner" />;
