import { TidescopeError } from '../model/errors';

/**
 * Bytes that cannot be read. The message is a clause ("it declares 900 bytes where 212 remain"), which whoever knows
 * the file and the structure turns into a sentence.
 */
export class Damage extends TidescopeError {
  constructor(clause: string, code: 'corrupt' | 'unsupported' | 'limit' = 'corrupt') {
    // Readings are tried and dropped by the thousand in a damaged file, and a stack trace is most of an error's cost.
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    super(code, clause);
    Error.stackTraceLimit = stackTraceLimit;
  }

  /** The same fault, saying which structure has it. */
  at(structure: string, offset: number): Damage {
    const state = this.code === 'corrupt' ? 'is damaged' : 'cannot be read';
    return new Damage(`${structure} at byte ${offset} ${state} (${this.message})`, this.code as 'corrupt');
  }
}

/** The structure goes on past the bytes at hand. */
export class Overrun extends Damage {}

export const unsupported = (what: string): Damage =>
  new Damage(`it uses ${what}, which Tidescope does not read`, 'unsupported');

export function checkLimit(amount: number, limit: number, unit: string): number {
  if (amount > limit) throw new Damage(`it declares ${amount} ${unit}; the limit is ${limit}`, 'limit');
  return amount;
}

/** For a catch block: any other error, such as a failed read or a cancellation, is thrown on. */
export function asDamage(error: unknown): Damage {
  if (error instanceof Damage) return error;
  throw error;
}

/** Runs a parser, naming the structure in any damage that it finds. */
export function within<T>(structure: string, offset: number, parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    throw asDamage(error).at(structure, offset);
  }
}
