// Checks of data that comes from another process or from a file, which the type checker holds to the types they describe.
import * as v from 'valibot';
import type { OptionEntry, OptionValues } from './catalog-types';
import { TidescopeError } from './errors';
import type { Message } from './message';
import { say } from './messages/requests';
import type { TimeShift } from './time-shift';

export type Schema<Type> = v.GenericSchema<Type>;

type IfSame<A, B> = [A] extends [B] ? ([B] extends [A] ? unknown : never) : never;

/**
 * The schema of an object type, as in `objectOf<Range>()({ from: v.number() })`. It does not compile if a property is
 * missing or left over, or if its schema takes more or less than its type. Properties that it does not know pass.
 */
export function objectOf<Type>() {
  return <Entries extends Record<keyof Type, v.GenericSchema>>(
    entries: Entries & {
      [Key in keyof Entries]: Key extends keyof Type ? IfSame<v.InferOutput<Entries[Key]>, Type[Key]> : never;
    },
  ): Schema<Type> => v.object(entries as v.ObjectEntries) as unknown as Schema<Type>;
}

export const optionalText = v.optional(v.string());
export const optionalTexts = v.optional(v.array(v.string()));
export const optionalFlag = v.optional(v.boolean());
export const optionalNumber = v.optional(v.number());
const rawTime = v.pipe(v.string(), v.regex(/^-?\d+$/));
export const optionalRawRange = v.optional(v.object({ from: rawTime, to: rawTime }));
export const optionalShift = v.optional(
  objectOf<TimeShift>()({
    days: v.optional(v.pipe(v.number(), v.integer(), v.minValue(-1e6), v.maxValue(1e6))),
    nanos: v.optional(v.pipe(v.string(), v.regex(/^-?\d{1,26}$/))),
  }),
);
/** A position or an amount. */
export const wholeNumber = v.pipe(v.number(), v.integer(), v.minValue(0));

function optionSchema({ choices, placeholder }: OptionEntry): v.GenericSchema {
  if (choices) return v.optional(v.picklist(choices));
  return placeholder ? optionalText : optionalFlag;
}

/** The entries of an object's schema for one of the catalog's tables of options. */
export function optionEntries<Options extends Record<string, OptionEntry>>(
  options: Options,
): { [Name in keyof Options]: Schema<OptionValues<Options>[Name]> } {
  return Object.fromEntries(Object.entries(options).map(([name, option]) => [name, optionSchema(option)])) as never;
}

/** Fails with the place of the first fault. The value found there is not repeated, since it could be a password. */
export function assertValid<Type>(schema: Schema<Type>, value: unknown, subject: Message): asserts value is Type {
  const { issues } = v.safeParse(schema, value, { abortEarly: true });
  if (!issues) return;
  const [issue] = issues;
  const place = v.getDotPath(issue) ?? 'it';
  const fault =
    issue.input === undefined
      ? say.missing()
      : say.shouldBe({ expected: issue.expected ?? say.ofKind({ type: issue.type }) });
  throw new TidescopeError('usage', say.invalid({ subject, place, fault }));
}
