// What `--time-format datetime` makes of the times of a Parquet or Arrow file.
import type { Table } from '../../model/table';
import { formatOffset } from '../../model/time-text';
import { parseOffset } from '../../model/time-zone';
import type { Field } from '../../model/types';

/** Raw times get the table's unit, which makes them timestamps in the file. */
export const withTimeUnits = ({ fields, clock }: Table): Field[] =>
  fields.map((field) => (field.type === 'TIMESTAMP' ? { ...field, unit: field.unit ?? clock.unit } : field));

/** Arrow takes a name as the zone database spells it, or an offset as +08:00. */
export function arrowZone(zone: string): string {
  const offset = parseOffset(zone);
  if (offset !== undefined) return offset === 0 || offset % 60 ? 'UTC' : formatOffset(offset);
  const { timeZone } = new Intl.DateTimeFormat('en-US', { timeZone: zone }).resolvedOptions();
  // Intl also replaces some names of today by older ones, such as Kolkata by Calcutta.
  return /^[A-Z][a-z]+\/[A-Z][a-z]/.test(zone) ? zone : timeZone;
}
