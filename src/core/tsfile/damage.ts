import { TidescopeError } from '../model/errors';
import type { Message } from '../model/message';
import { say } from '../model/messages/tsfile-damage';

/**
 * Bytes that cannot be read. The message is a clause ("it declares 900 bytes where 212 remain"), which whoever knows
 * the file and the structure turns into a sentence.
 */
export class Damage extends TidescopeError {
  constructor(clause: Message, code: 'corrupt' | 'unsupported' | 'limit' = 'corrupt') {
    // A damaged file can cause thousands of these errors, which are caught and dropped. Most of an error's cost is its
    // stack trace.
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    super(code, clause);
    Error.stackTraceLimit = stackTraceLimit;
  }

  /** The same fault, saying which structure has it. */
  at(structure: Message, offset: number): Damage {
    const place = this.code === 'corrupt' ? say.damagedAt : say.unreadableAt;
    return new Damage(place({ structure, offset, reason: this.data }), this.code as 'corrupt');
  }
}

/** The structure goes on past the bytes at hand. */
export class Overrun extends Damage {}

export const unsupportedDamage = (what: Message): Damage => new Damage(say.unsupported({ what }), 'unsupported');

/** `unit` is called only past the limit, since this runs for every page and name. */
export function checkLimit(amount: number, limit: number, unit: () => Message): number {
  if (amount > limit) throw new Damage(say.pastLimit({ amount, unit: unit(), limit }), 'limit');
  return amount;
}

/** For a catch block: any other error, such as a failed read or a cancellation, is thrown on. */
export function asDamage(error: unknown): Damage {
  if (error instanceof Damage) return error;
  throw error;
}

/** Runs a parser, naming the structure in any damage that it finds. */
export function parseStructure<T>(structure: Message, offset: number, parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    throw asDamage(error).at(structure, offset);
  }
}
