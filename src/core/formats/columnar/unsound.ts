import type { Message } from '../../model/message';

/** Bytes that break their format's rules. The reason is a clause; `joinFiles` adds the file and the column. */
export class Unsound extends Error {
  constructor(
    readonly reason: Message,
    options?: ErrorOptions,
  ) {
    super(reason.text, options);
  }
}
