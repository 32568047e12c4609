// How wide a column is before the user sizes it.
import type { Clock } from '../../core/model/time';
import type { DataType, Field } from '../../core/model/types';
import { clamp } from '../ui/pointer';

export const MIN_COLUMN_PX = 56;
export const MAX_COLUMN_PX = 2000;
const MAX_NATURAL_PX = 280;
const DEVICE_PX = 220;
const TIME_PX = { ms: 186, us: 210, ns: 234 };
const TYPE_PX: Record<Exclude<DataType, 'TIMESTAMP'>, number> = {
  BOOLEAN: 96,
  INT32: 108,
  INT64: 120,
  FLOAT: 112,
  DOUBLE: 132,
  DECIMAL: 140,
  DATE: 108,
  TEXT: 160,
  STRING: 140,
  BLOB: 160,
};

// Text is never measured, as that would be slow for thousands of columns. These estimates include the padding.
const upperLineWidth = (text: string): number => text.length * 6 + 20;
const nameWidth = (text: string): number => text.length * 7.4 + 40;

/** The width of a cell with this text. The estimate errs on the wide side for digits. */
export const cellWidth = (text: string): number => Math.ceil(text.length * 8.2 + 18);

/** A header's two lines: a wide column shows its device above its measurement, and any other its type above its name. */
export const headerLines = ({ name, type, series }: Field): [string, string] =>
  series ? [series.device, series.measurement] : [type, name];

/** A width that fits the header and the usual values of the field's type. */
export function naturalWidth(field: Field, clock: Clock): number {
  if (field.role === 'device') return DEVICE_PX;
  const [above, name] = headerLines(field);
  const headerPx = Math.max(upperLineWidth(above), nameWidth(field.valueUnit ? `${name} ${field.valueUnit}` : name));
  const valuePx = field.type === 'TIMESTAMP' ? TIME_PX[field.unit ?? clock.unit] : TYPE_PX[field.type];
  return Math.round(clamp(headerPx, valuePx, MAX_NATURAL_PX));
}
