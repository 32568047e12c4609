// What the parts of one tab tell each other. None of it is stored.
import { createStore } from 'zustand';
import type { StoreApi } from 'zustand';
import type { ErrorRecord } from '../../core/model/errors';
import type { WantedRow } from '../../core/model/grid';
import type { CheckReport } from '../../core/model/inspection';
import type { Message } from '../../core/model/message';
import type { RequestOf } from '../../core/model/protocol';
import type { NamedSeries } from '../../core/model/summary';
import type { LostStretch, Notice, Progress } from '../../core/model/task';
import type { Clock, TimeRange, TimeUnit } from '../../core/model/time';
import type { Field } from '../../core/model/types';
import type { Drift } from '../../core/model/version';
import type { ChartAction } from '../chart/actions';
import type { Tab } from './tab';

/** A stretch of a series that could not be read. */
export interface Loss extends Omit<LostStretch, 'from' | 'to'>, TimeRange {
  /** Equal for the same damage, whoever reports it. */
  key: string;
  reason: Message;
}

export function lossOf({ lost, data }: Notice): Loss | undefined {
  if (!lost) return undefined;
  const key = [lost.file, lost.device, lost.measurement, lost.from, lost.to].join('\n');
  return { ...lost, key, from: BigInt(lost.from), to: BigInt(lost.to), reason: data };
}

/** A check is running until it has a report or an error. */
export interface CheckState {
  version: string | undefined;
  findings: Notice[];
  progress?: Progress;
  report?: CheckReport;
  error?: ErrorRecord;
  cancel(): void;
}

export interface SelectedCells {
  request: RequestOf<'figures'>;
  firstField: Field;
  /** Absent when times are shown as integers. */
  clock: Clock | undefined;
  mayBeDamaged: boolean;
}

export interface ComparisonChoices {
  /** As it was when it was chosen. A tab that is still open is compared as it is now. */
  other: Pick<Tab, 'source' | 'selection'>;
  otherTabId?: number;
  tolerance: number;
  /** Whether the tab's ticks and time range apply. */
  isNarrow: boolean;
}

/** A comparison keeps to the sources and the selection that it was started with. */
export interface Comparison {
  run: number;
  choices: ComparisonChoices;
  request: RequestOf<'diff'>;
}

/** A stored point that a tab is on its way to. */
export interface Destination {
  series?: NamedSeries;
  time: bigint;
  unit: TimeUnit;
  /** As the grid spells it. It tells apart the points of one time. */
  value?: string;
  /** What the chart is to cover, in the tab's own unit. */
  span?: TimeRange;
}

interface LinkState {
  /** The damage that reading has come upon in this version of the source. */
  losses: Loss[];
  check?: CheckState;
  comparison?: Comparison;
  /** Whether the summary is to have its quality. */
  wantsQuality?: boolean;
  destination?: Destination;
  /** Set while more than one cell is selected. */
  selected?: SelectedCells;
  /** The row that the plain view's grid is to go to, and the time at which the chart then marks it. */
  wanted?: { row: WantedRow; span?: TimeRange };
  markedTime?: bigint;
  /** The chart's range; absent when it shows everything. */
  zoom?: TimeRange;
  /** The range that the user last dragged out on the chart. */
  brushed?: TimeRange;
  /** The times of the rows that the grid shows. */
  gridRange?: TimeRange;
  /** The time of the row that the user last moved to in the grid. */
  gridTime?: bigint;
  /** A new object sends the grid there. */
  goTo?: { time: bigint; select?: boolean; focus?: boolean };
  /** The source's notices, and those of the current view. */
  sourceNotices: Notice[];
  viewNotices: Notice[];
  /** How the source differs from what the tab shows, and why the tab could not be moved to it. */
  drift?: Drift;
  followProblem?: Message;
  /** Raising it has the tab show its source as it is now. */
  refreshes: number;
}

/** What commands can ask of the parts that are on screen. */
export type TabAction =
  | ChartAction
  | 'run'
  | 'cancel'
  | 'export'
  | 'exportSummary'
  | 'cancelSummary'
  | 'nextFlagged'
  | 'compare'
  | 'cancelComparison'
  | 'nextEvent'
  | 'previousEvent'
  | 'goToTime'
  | 'rows'
  | 'wide'
  | 'narrow'
  | 'resample'
  | 'resampleEvery'
  | 'chooseAggregates'
  | 'chooseFill'
  | 'exportWorkbook'
  | 'search'
  | 'newFormula'
  | 'grid'
  | 'showInContext'
  | 'filterByValues'
  | 'selectColumn'
  | 'editor'
  | 'chooseRange'
  | 'tickAll'
  | 'tickNone'
  | 'onlyMatches'
  | 'chartMatches'
  | 'chartNextMatches'
  | 'chartPreviousMatches';

/** What the window knows of a tab's times once its source is open. */
export interface TabTimes {
  clock: Clock;
  extent?: TimeRange;
  /** For times without a zone: the zone whose clock says what time it is now. */
  wallZone?: string;
  /** Set for a server that can tell the extent of the ticked series. */
  canAskExtent: boolean;
}

/** How far down a grid is scrolled, how many rows it has, and which of its cells are selected. */
export interface GridPlace {
  topPx: number;
  rows: number;
  range?: Record<'anchor' | 'focus', { row: number; column: number }>;
}

export interface Link extends StoreApi<LinkState> {
  actions: Partial<Record<TabAction, () => void>>;
  /** Outlives a grid, so that the next view opens at the same place. */
  place: {
    time?: bigint;
    leftPx: number;
    focused?: boolean;
    /** Set while the user's place in the grid would be lost if rows went from its top. */
    holdsStart?: boolean;
    firstRows?: GridPlace & { viewKey: string };
    /** The view that was left to show a row in context, for Back to return to. */
    left?: GridPlace & { viewKey: string };
  };
  times?: TabTimes;
  hasChart?: boolean;
  /** Gives the tab the zoom of a gesture that may still be going on. */
  endGesture?(): void;
  /** Moves the zoom with a source that is followed. It is no step for Back, and the grid stays where it is. */
  slideZoom?(zoom: TimeRange): void;
  noteSource(notice: Notice): void;
  noteView(notice: Notice): void;
}

const links = new Map<number, Link>();

function createLink(): Link {
  const store = createStore<LinkState>(() => ({ sourceNotices: [], viewNotices: [], losses: [], refreshes: 0 }));
  const note = (list: 'sourceNotices' | 'viewNotices') => (notice: Notice) => {
    const { losses, [list]: known } = store.getState();
    const loss = lossOf(notice);
    if (loss && !losses.some(({ key }) => key === loss.key)) store.setState({ losses: [...losses, loss] });
    if (!known.some(({ message }) => message === notice.message)) store.setState({ [list]: [...known, notice] });
  };
  return {
    ...store,
    actions: {},
    place: { leftPx: 0 },
    noteSource: note('sourceNotices'),
    noteView: note('viewNotices'),
  };
}

export function linkOf({ id }: Pick<Tab, 'id'>): Link {
  if (!links.has(id)) links.set(id, createLink());
  return links.get(id)!;
}

export function forgetLink(tabId: number): void {
  links.delete(tabId);
}

export function setTimes(tab: Pick<Tab, 'id'>, times: TabTimes): void {
  linkOf(tab).times = times;
}
