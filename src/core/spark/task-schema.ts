// `SparkTask` as a check at run time: a step's task has passed through the Spark module, and may come from any program.
import * as v from 'valibot';
import { selectionSchema, sourceOptionEntries, targetOptionEntries } from '../model/request-schemas';
import { objectOf, optionalFlag, optionalText, optionalTexts, wholeNumber } from '../model/schema';
import { TIME_UNITS } from '../model/time';
import type { Needs, Part, SparkTask } from './contract';

type Member<Key extends keyof SparkTask> = NonNullable<SparkTask[Key]>;

const time = v.optional(v.pipe(v.string(), v.regex(/^-?\d+$/)));
const devices = objectOf<NonNullable<Part['devices']>>()({ start: wholeNumber, end: wholeNumber });
const keys = v.array(v.array(v.nullable(v.array(v.string()))));

export const sparkTaskSchema = objectOf<SparkTask>()({
  source: v.optional(objectOf<Member<'source'>>()(sourceOptionEntries)),
  selection: v.optional(selectionSchema),
  target: v.optional(objectOf<Member<'target'>>()(targetOptionEntries)),
  sql: optionalText,
  needs: v.optional(objectOf<Needs>()({ names: optionalTexts, from: time, to: time, unordered: optionalFlag })),
  computed: optionalTexts,
  convertsTo: optionalText,
  anyTable: optionalFlag,
  copies: optionalFlag,
  origin: optionalText,
  part: v.optional(
    objectOf<Part>()({
      from: time,
      to: time,
      files: optionalTexts,
      devices: v.optional(devices),
      keys: v.optional(keys),
    }),
  ),
  mode: v.optional(v.picklist(['create', 'append', 'overwrite'])),
  sources: optionalTexts,
  sourceConnection: sourceOptionEntries.connection,
  tableNote: v.optional(objectOf<Member<'tableNote'>>()({ unit: v.picklist(TIME_UNITS), name: optionalText })),
  staging: v.nullish(v.string()),
  parts: optionalTexts,
  receipt: optionalText,
  takeReceipt: optionalText,
});
