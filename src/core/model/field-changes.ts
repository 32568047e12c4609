// How the fields of a view cross from an engine to the page. A view can have 20,000, and a tick in the tree changes one
// of them, so a long list is sent as its difference from the long list before it.
import type { Field } from './types';

/** A shorter list is sent whole, and does not take the place of the long one that the next tick will change. */
const LONG_LIST = 500;

export interface FieldsChange {
  /** How many fields at the start and at the end of the last long list stay. */
  keptFirst: number;
  keptLast: number;
  /** The fields between those. They cross several times faster as JSON than as objects. */
  json: string;
}

/** Each end of a port has one. The receiving end must unpack every change, in the order in which they were packed. */
export class FieldChanges {
  private last: readonly Field[] = [];

  /** A field counts as unchanged only if it is the very same object, as those of the wide form are. */
  pack(fields: readonly Field[]): FieldsChange {
    const { last } = this;
    const shared = Math.min(last.length, fields.length);
    let keptFirst = 0;
    while (keptFirst < shared && fields[keptFirst] === last[keptFirst]) keptFirst++;
    let keptLast = 0;
    while (keptFirst + keptLast < shared && fields.at(-1 - keptLast) === last.at(-1 - keptLast)) keptLast++;
    this.remember(fields);
    return { keptFirst, keptLast, json: JSON.stringify(fields.slice(keptFirst, fields.length - keptLast)) };
  }

  unpack({ keptFirst, keptLast, json }: FieldsChange): Field[] {
    const { last } = this;
    const fields = last.slice(0, keptFirst).concat(JSON.parse(json) as Field[], last.slice(last.length - keptLast));
    this.remember(fields);
    return fields;
  }

  private remember(fields: readonly Field[]): void {
    if (fields.length >= LONG_LIST) this.last = fields;
  }
}
