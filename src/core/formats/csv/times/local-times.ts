// Reads times that have no offset on the clock of the source's zone, and remembers what it has met.
import { instantOfWallClock, isSkippedTime, offsetRule } from '../../../model/time-zone';
import type { OffsetRule } from '../../../model/time-zone';

export class LocalTimes {
  /** What the last time was: one with an offset or an integer, one on the zone's clock, or one that the clock skipped. */
  last: 'fixed' | 'local' | 'skipped' = 'fixed';
  private readonly rule: OffsetRule;

  constructor(zone: string) {
    this.rule = offsetRule(zone);
  }

  /** In seconds. A date alone is the start of its day, even in a zone whose clocks skip midnight. */
  instantOf(wallSeconds: number, isDateAlone = false): number {
    const instant = instantOfWallClock(wallSeconds, this.rule);
    this.last = !isDateAlone && isSkippedTime(wallSeconds, instant, this.rule) ? 'skipped' : 'local';
    return instant;
  }
}
