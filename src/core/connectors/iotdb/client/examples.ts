import type { Item, Message } from '../../../model/message';
import { planMessages } from '../../../model/messages/plan';

const EXAMPLES = 5;

/** The first few names, and how many more there are. */
export function nameSome(all: readonly Item[]): Message {
  const names = all.slice(0, EXAMPLES);
  const n = all.length - names.length;
  return n ? planMessages.examplesAndMore({ names, n }) : planMessages.examples({ names });
}
