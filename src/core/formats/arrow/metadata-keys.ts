// Where Tidescope's own Arrow files record what Arrow's types cannot say.
import type { TimeUnit } from '../../model/time';

/** On a field: its `Field` without the name, as JSON. */
export const FIELD_KEY = 'tidescope.field.v1';
/** On the schema: a `TableNote` as JSON. */
export const TABLE_KEY = 'tidescope.table.v1';

export interface TableNote {
  unit: TimeUnit;
  name?: string;
}
