// Collects the parts of a schema that a copy does not have, so that each kind is told of once.
import type { Item, Message } from '../../../model/message';
import { copyMessages } from '../../../model/messages/copy';
import { TidescopeError } from '../../../model/errors';
import { RemoteFault } from '../client/connection';
import { nameSome } from '../client/examples';
import type { Server } from '../client/server';
import { StatusError } from '../client/status';
import type { SeriesDefinition, TreeDefinition } from './definition';

export const seriesPaths = ({ devices }: TreeDefinition, test: (series: SeriesDefinition) => boolean): string[] =>
  devices.flatMap(({ path, series }) => series.filter(test).map(({ name }) => `${path}.${name}`));

/** Whether the server, or its version, will not have something. A lost connection is not such a refusal. */
const isRefusal = (error: unknown): error is TidescopeError =>
  error instanceof StatusError ||
  error instanceof RemoteFault ||
  (error instanceof TidescopeError && error.code === 'unsupported');

export class Shortfalls {
  private readonly subjects = new Map<() => Message, Set<Item>>();
  private firstRefusal: Message | undefined;

  /** `kind` words what is not kept, such as aliases. */
  add(kind: () => Message, subject: Item): void {
    this.subjects.set(kind, (this.subjects.get(kind) ?? new Set<Item>()).add(subject));
  }

  /** Whether the server did the work. A refusal does not end the copy, since the values can be written in spite of it. */
  async attempt(work: () => Promise<unknown>): Promise<boolean> {
    try {
      await work();
      return true;
    } catch (error) {
      if (!isRefusal(error)) throw error;
      this.firstRefusal ??= error.data;
      return false;
    }
  }

  /** Undefined if everything was kept. */
  message({ label, traits }: Server): Message | undefined {
    const kinds = [...this.subjects].map(([kind, all]) =>
      copyMessages.kindOf({ kind: kind(), names: nameSome([...all]) }),
    );
    const reason = this.firstRefusal && copyMessages.firstRefusal({ reason: this.firstRefusal });
    return kinds.length ? copyMessages.notKept({ server: label, version: traits.version, kinds, reason }) : undefined;
  }
}
