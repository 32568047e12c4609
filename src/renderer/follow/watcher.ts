// Watches the source of one tab. It notices changes, and with Follow or after a write it moves the tab to them.
import { isCancellation, toMessage } from '../../core/model/errors';
import type { SourceRef } from '../../core/model/selection';
import type { Drift } from '../../core/model/version';
import { ask, isBusyWith } from '../engine/client';
import { findVersion } from '../engine/versions';
import { keyOf } from '../state/key';
import { linkOf } from '../state/link';
import type { Link } from '../state/link';
import { tabWithId, useApp } from '../state/store';
import { isDatabase } from '../state/tab';
import type { Tab } from '../state/tab';
import { advance, refreshJoins, releaseVersion } from './refresh';

const INTERVAL_MS = 1000;
const DATABASE_INTERVAL_MS = 2000;
/** How soon to look again whether the tab's requests have been answered. */
const BUSY_MS = 100;
/** A database's rows are all fetched anew this often, for the sake of those that came late or were deleted. */
const WHOLE_FETCH_MS = 60_000;
/** A file may be caught in the middle of a write, so a failure is shown only when it has come this often in a row. */
const PATIENCE = 3;

export class Watcher {
  private readonly link: Link;
  private readonly lifetime = new AbortController();
  private timer: number | undefined;
  private isWorking = false;
  /** The versions that the tab has left. They are closed once the next has taken over what it can use. */
  private left: SourceRef[] = [];
  private refreshesDone: number;
  private failures = 0;
  private fetchedWholeAt = performance.now();
  /** When the last refresh began, until all its requests have been answered. */
  private busySince: number | undefined;

  constructor(private readonly id: number) {
    this.link = linkOf({ id });
    this.refreshesDone = this.link.getState().refreshes;
  }

  /** Looks at the source now, unless that is under way. */
  wake(): void {
    if (!this.isWorking) this.lookAfter(0);
  }

  stop(): void {
    this.lifetime.abort();
    clearTimeout(this.timer);
    this.left.splice(0).forEach(releaseVersion);
  }

  private lookAfter(delayMs: number): void {
    clearTimeout(this.timer);
    if (!this.lifetime.signal.aborted) this.timer = window.setTimeout(() => void this.run(), delayMs);
  }

  private get isRefreshDue(): boolean {
    return this.link.getState().refreshes !== this.refreshesDone;
  }

  /** One look at a time, and none while the tab waits for answers, so that work never piles up. */
  private async run(): Promise<void> {
    const tab = tabWithId(this.id);
    if (tab?.source.version === undefined) return;
    if ((tab.follow || this.isRefreshDue || this.left.length) && isBusyWith(tab.source)) return this.lookAfter(BUSY_MS);
    this.left.splice(0).forEach(releaseVersion);
    const intervalMs = isDatabase(tab.source) ? DATABASE_INTERVAL_MS : INTERVAL_MS;
    if (this.busySince !== undefined && !this.isRefreshDue) {
      // The engines rest for at least as long as the last refresh kept them busy.
      const tookMs = performance.now() - this.busySince;
      this.busySince = undefined;
      return this.lookAfter(Math.max(intervalMs - tookMs, tookMs));
    }
    const isShown = useApp.getState().activeId === tab.id && !document.hidden;
    if (!isShown && !this.isRefreshDue) return;
    this.isWorking = true;
    this.busySince = performance.now();
    await this.look(tab);
    this.isWorking = false;
    this.lookAfter(BUSY_MS);
  }

  private async look(tab: Tab): Promise<void> {
    const { signal } = this.lifetime;
    const isAsked = this.isRefreshDue;
    this.refreshesDone = this.link.getState().refreshes;
    let drift: Drift | undefined;
    try {
      if (isAsked) await refreshJoins(tab, signal);
      else drift = await ask('drift', { source: tab.source }, { signal });
      const held = findVersion(tab.source.version);
      // A query on a cluster is too costly to run every second.
      const follows = tab.follow && !tab.sql?.spark;
      const isOutdated = drift?.kind !== 'none' || !held?.files || !held.isFollowed;
      if (isAsked || (follows && isOutdated)) {
        await this.refresh(tab, isAsked);
        drift = undefined;
      } else if (drift?.kind === 'none' && !follows && held?.files?.some((file) => file.unfinishedBytes))
        drift = { kind: 'newer' };
      this.failures = 0;
      this.report(tab, { drift, followProblem: undefined });
    } catch (error) {
      if (isCancellation(error)) return;
      // A tab that does not follow has lost nothing when its server does not answer.
      if (isAsked || (tab.follow && ++this.failures >= PATIENCE))
        this.report(tab, { drift, followProblem: toMessage(error) });
    }
  }

  private async refresh(tab: Tab, isAsked: boolean): Promise<void> {
    const continues = !isAsked && performance.now() - this.fetchedWholeAt < WHOLE_FETCH_MS;
    const left = await advance(tab, continues, this.lifetime.signal);
    if (left) this.left.push(left);
    if (!continues) this.fetchedWholeAt = performance.now();
  }

  private report(tab: Tab, news: Pick<ReturnType<Link['getState']>, 'drift' | 'followProblem'>): void {
    const { drift, followProblem } = this.link.getState();
    const isCurrent = tabWithId(tab.id)?.source.revision === tab.source.revision;
    if (isCurrent && keyOf(news) !== keyOf({ drift, followProblem })) this.link.setState(news);
  }
}
