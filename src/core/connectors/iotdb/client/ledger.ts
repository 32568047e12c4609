// Counts what became of the points of a write, and words it.
import { deviceKey } from '../../../model/device-rows';
import { timeValue } from '../../../model/message';
import type { Message } from '../../../model/message';
import { say } from '../../../model/messages/iotdb';
import type { TimeUnit } from '../../../model/time';
import { pointsByColumn } from './placed-rows';
import type { PlacedRows } from './placed-rows';

const NAMED_STRETCHES = 3;

/** `doubtful` rows were sent, but no answer says whether they were stored. */
export type Fate = 'written' | 'expired' | 'refused' | 'doubtful';

const WORDINGS = { expired: say.skippedExpired, refused: say.notWritten, doubtful: say.inDoubt };
const emptyAccount = (): { points: number; count: number; stretches: Message[] } => ({
  points: 0,
  count: 0,
  stretches: [],
});

export class Ledger {
  /** The points that were written. */
  points = 0;
  /** The server's first refusal. */
  refusal: Error | undefined;
  /** The first failure after which nothing more can be sent. */
  breakdown: Error | undefined;
  private readonly series = new Map<string, Set<string>>();
  private readonly accounts = { expired: emptyAccount(), refused: emptyAccount(), doubtful: emptyAccount() };
  private readonly unwritten: PlacedRows[] = [];

  constructor(private readonly unit: TimeUnit) {}

  enter(fate: Fate, rows: PlacedRows, refusal?: Error): void {
    const { device, measurements, times } = rows;
    if (times.length === 0) return;
    const byColumn = pointsByColumn(rows);
    const points = byColumn.reduce((sum, count) => sum + count, 0);
    if (fate === 'written') {
      const key = deviceKey(device);
      const names = this.series.get(key) ?? this.series.set(key, new Set()).get(key)!;
      byColumn.forEach((count, at) => count && names.add(measurements[at].storedName));
      this.points += points;
      return;
    }
    const account = this.accounts[fate];
    const [from, to] = [times[0], times.at(-1)!].map((time) => timeValue(time, this.unit));
    if (account.count++ < NAMED_STRETCHES) account.stretches.push(say.stretch({ device: device.path, from, to }));
    account.points += points;
    this.refusal ??= refusal;
    this.unwritten.push(rows);
  }

  halt(error: unknown): void {
    this.breakdown ??= error as Error;
  }

  /** The rows that were not written, since this was last asked. */
  takeUnwritten(): PlacedRows[] {
    return this.unwritten.splice(0);
  }

  get seriesCount(): number {
    return [...this.series.values()].reduce((sum, names) => sum + names.size, 0);
  }

  get unwrittenPoints(): number {
    return Object.values(this.accounts).reduce((sum, { points }) => sum + points, 0);
  }

  /** A sentence for each way in which points were not written. */
  losses(): Message[] {
    return (Object.keys(WORDINGS) as (keyof typeof WORDINGS)[]).flatMap((fate) => {
      const { points, count, stretches } = this.accounts[fate];
      const more = count > NAMED_STRETCHES ? say.andMore({ count: count - NAMED_STRETCHES }) : undefined;
      return count ? [WORDINGS[fate]({ points, stretches, more })] : [];
    });
  }
}
