// What the legend, the chart's menus and the palette can do to a chart: arrange its lines, add others, and shift them.
import { LINE_STYLES } from '../../core/model/chart-setup';
import { addShifts } from '../../core/model/time-shift';
import { keyOf } from '../state/key';
import { tabWithId, updateTab } from '../state/store';
import type { Tab } from '../state/tab';
import { reportError, toast } from '../state/toasts';
import { t } from '../text/text';
import { show } from '../ui/overlays';
import type { MenuItem } from '../ui/overlays';
import type { ChartAction } from './actions';
import type { ArrangeField } from './ArrangeDialog';
import { MAX_CHARTED } from './colors';
import type { Dragged } from './dragged';
import { isAdded, planLines, usualTarget } from './lines';
import type { OwnSeries, PlannedLine } from './lines';
import { laneIdsOf, tracesOf } from './scene';
import type { Scene, Trace } from './scene';
import { moveLine, withAddedLine, withLanes, withLine, withoutAddedLines, withShift } from './setup';
import type { LanePlace, Setup, ShiftTarget } from './setup';
import { findMeetingShift, referenceFor } from './starts';
import { STYLE_TEXTS } from './trace';
import { currentSetup } from './use-lines';

interface Parts {
  tab: Tab;
  own: OwnSeries;
  lines: PlannedLine[];
  /** Absent while nothing is drawn. */
  scene: Scene | undefined;
  /** Takes one of the tab's own series off the chart. */
  unchart(id: string): void;
  startDragging(target: ShiftTarget): void;
}

export class Arranger {
  constructor(private readonly parts: Parts) {}

  /** The tab as it is now, which may have changed while a dialog was open. */
  private get tab(): Tab {
    return tabWithId(this.parts.tab.id) ?? this.parts.tab;
  }

  private apply(setup: Setup | undefined): void {
    if (setup) updateTab(this.tab.id, setup);
  }

  remove(line: PlannedLine): void {
    if (isAdded(line)) this.apply(withoutAddedLines(this.tab, [line.id]));
    else this.parts.unchart(line.id);
  }

  drop({ id, chart }: Dragged, place: LanePlace, isOnRight: boolean): void {
    chart?.();
    const lanes = moveLine(laneIdsOf(this.parts.scene!), id, place);
    this.apply(withLine(withLanes(this.tab, lanes), id, { isOnRight: isOnRight || undefined }));
  }

  /** Returns whether the chart has room for the added lines of a setup, and says so if it has not. */
  private hasRoomFor(setup: Setup): boolean {
    const fits = planLines(this.parts.own, setup).filter(isAdded).length <= MAX_CHARTED;
    if (!fits) toast('warning', t('tooManyAdded', { n: MAX_CHARTED }));
    return fits;
  }

  /** Puts each line beside itself as it was so many days earlier, unless that is on the chart already. */
  private compareWithEarlier(lines: PlannedLine[], days: number): void {
    let setup: Setup = this.tab;
    for (const { id, guest, line, setup: own } of lines) {
      const shift = addShifts(own.shift, { days });
      const isThere = (other: PlannedLine): boolean =>
        other.beside === id && other.guest === guest && keyOf(other.setup.shift) === keyOf(shift);
      const table = guest === undefined ? undefined : line.view.selection.table;
      if (!this.parts.lines.some(isThere))
        setup = withAddedLine(setup, { series: line.series, guest, table, beside: id }, shift);
    }
    if (setup !== this.tab && this.hasRoomFor(setup)) this.apply(setup);
  }

  private async meetStarts(target: ShiftTarget): Promise<void> {
    const { own } = this.parts;
    const lines = planLines(own, withShift(currentSetup(this.tab), target, undefined));
    const shift = await findMeetingShift(target, lines, own);
    if (shift) this.apply(withShift(this.tab, target, shift));
    else toast('warning', t('noStartsToMeet'));
  }

  private async arrange(trace: Trace, field?: ArrangeField): Promise<void> {
    this.apply(
      await show(import('./ArrangeDialog'), { scene: this.parts.scene!, setup: this.tab, first: trace.id, field }),
    );
  }

  private async shift(trace: Trace): Promise<void> {
    const { tab } = this;
    const choice = await show(import('./ShiftDialog'), { tab, traces: tracesOf(this.parts.scene!), first: trace });
    if (choice?.by === 'dragging') this.parts.startDragging(choice.target);
    else if (choice?.by === 'starts') await this.meetStarts(choice.target);
    else if (choice) this.apply(withShift(this.tab, choice.target, choice.by));
  }

  private async addFromTab(): Promise<void> {
    const setup = await show(import('./GuestDialog'), { tab: this.tab, lines: this.parts.lines });
    if (setup && this.hasRoomFor(setup)) this.apply(setup);
  }

  /** What can be done now to one line, or else to the chart. The dialogs then start with the line that is most likely meant. */
  actions(chosen?: Trace): Partial<Record<ChartAction, () => void>> {
    const { scene, lines, tab, own, startDragging } = this.parts;
    const later = (work: () => Promise<void>) => (): void => void work().catch(reportError);
    const always = {
      addFromTab: later(() => this.addFromTab()),
      ...((tab.chartSetup ?? tab.guests) && {
        resetChart: () => this.apply({ chartSetup: undefined, guests: undefined }),
      }),
    };
    if (!scene) return always;
    const traces = tracesOf(scene).sort((a, b) => a.index - b.index);
    const arrange = (field?: ArrangeField, trace = traces[0]): (() => void) =>
      later(() => this.arrange(chosen ?? trace, field));
    const moved = chosen ?? traces.findLast(isAdded) ?? traces.at(-1)!;
    const compared = chosen ? [chosen] : lines.filter((line) => !isAdded(line));
    return {
      ...always,
      arrangeLanes: arrange(),
      arrangeSecondAxis: arrange('side', traces.at(-1)),
      arrangeRange: arrange('min'),
      arrangeLimits: arrange('limits'),
      arrangeStyle: arrange('style'),
      ...(!own.clock.isElapsed && {
        compareDayBefore: () => this.compareWithEarlier(compared, 1),
        compareWeekBefore: () => this.compareWithEarlier(compared, 7),
      }),
      shiftInTime: later(() => this.shift(moved)),
      shiftByDragging: () => startDragging(usualTarget(moved)),
      ...(referenceFor(usualTarget(moved), lines).length > 0 && {
        makeStartsMeet: later(() => this.meetStarts(usualTarget(moved))),
      }),
    };
  }

  private itemsOf(names: ChartAction[], chosen?: Trace): MenuItem[] {
    const actions = this.actions(chosen);
    return names.flatMap((name) => (actions[name] ? { label: t(name), run: actions[name] } : []));
  }

  chartMenu(): MenuItem[] {
    return joinGroups(
      this.itemsOf(['arrangeLanes', 'arrangeSecondAxis', 'arrangeRange', 'arrangeLimits']),
      this.itemsOf(['addFromTab', 'compareDayBefore', 'compareWeekBefore', 'shiftInTime', 'makeStartsMeet']),
      this.itemsOf(['resetChart']),
    );
  }

  lineMenu(trace: Trace): MenuItem[] {
    const { id, kind, setup } = trace;
    const styles = LINE_STYLES.map((style) => ({
      label: t(STYLE_TEXTS[style]),
      checked: style === (setup.style ?? 'line'),
      run: () => this.apply(withLine(this.tab, id, { style })),
    }));
    const side = {
      label: t('rightAxis'),
      checked: Boolean(setup.isOnRight),
      run: () => this.apply(withLine(this.tab, id, { isOnRight: !setup.isOnRight || undefined })),
    };
    const ofNumbers = (items: MenuItem[]): MenuItem[] => (kind === 'line' ? items : []);
    return joinGroups(
      ofNumbers(styles),
      [
        ...this.itemsOf(['arrangeLanes'], trace),
        ...ofNumbers([side, ...this.itemsOf(['arrangeRange', 'arrangeLimits'], trace)]),
      ],
      this.itemsOf(
        ['compareDayBefore', 'compareWeekBefore', 'shiftInTime', 'shiftByDragging', 'makeStartsMeet'],
        trace,
      ),
    );
  }
}

function joinGroups(...groups: MenuItem[][]): MenuItem[] {
  return groups
    .filter((group) => group.length > 0)
    .flatMap((group, at): MenuItem[] => (at ? ['separator', ...group] : group));
}
