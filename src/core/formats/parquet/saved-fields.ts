// What Tidescope's own Parquet files record about their columns.
import type { Field } from '../../model/types';
import { fitsSavedType, parseNote } from '../columnar/columns';

/** In the file's key-value metadata: every `Field`, as JSON. */
export const FIELDS_KEY = 'tidescope.fields';

/** The saved fields, if they still fit those that were found. A name may have been given a suffix in the file. */
export function savedFields(json: string | undefined, found: readonly Field[]): Field[] | undefined {
  const saved = parseNote<(Field | null)[]>(json);
  if (!Array.isArray(saved) || saved.length !== found.length) return undefined;
  const fits = (field: Field | null | undefined, at: number): boolean =>
    typeof field?.name === 'string' &&
    found[at].name.startsWith(field.name) &&
    fitsSavedType(field, found[at]) &&
    (field.type !== 'TIMESTAMP' || field.unit === found[at].unit) &&
    (field.scale ?? 0) === (found[at].scale ?? 0);
  return saved.every(fits) ? (saved as Field[]) : undefined;
}
