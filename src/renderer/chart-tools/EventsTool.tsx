import { ChevronLeft, ChevronRight } from 'lucide-react';
import { useMemo, useState } from 'react';
import type { ReactNode } from 'react';
import type { FoundEvent, FoundEvents } from '../../core/model/chart-tools';
import type { RequestOf } from '../../core/model/protocol';
import type { View } from '../../core/model/selection';
import { covers, intersect, maxTime } from '../../core/model/time';
import type { Clock, TimeRange } from '../../core/model/time';
import { useNoticedRequest } from '../engine/use-noticed-request';
import { keyOf } from '../state/key';
import { linkOf } from '../state/link';
import { restoredRange } from '../state/stored-range';
import { useAction } from '../state/use-action';
import { formatRange, joinParts } from '../text/format';
import { currentLanguage, t } from '../text/text';
import { formatTimeLength } from '../text/time-length';
import { Tool } from '../ui/controls';
import { FIRST_CELL, ListGrid } from '../ui/ListGrid';
import { eventColumns } from './event-columns';
import { EventBands } from './EventBands';
import { EventForm } from './EventForm';
import { GapField, gapTicksOf } from './fields';
import { copiedTable, listColumnsOf, widthsOf } from './figure-table';
import { readLength } from './figures';
import { traceWithId } from './tool-props';
import type { ToolProps } from './tool-props';
import { ToolPanel } from './ToolPanel';

const NO_EVENTS: FoundEvent[] = [];
/** A short event is shown with about this many points on each side. */
const POINTS_AROUND = 10;

/** The range stays as it was when the search began, so that going to an event does not search again. */
function requestOf(props: ToolProps): RequestOf<'findEvents'> | undefined {
  const {
    saved: { search },
    scene: { clock },
    traces,
    whole,
  } = props;
  const trace = traceWithId(traces, search?.series);
  if (!search || !trace) return undefined;
  const { comparison, limit, otherLimit, leastLength = '', within } = search;
  return {
    lines: [trace.line],
    clock,
    range: within ? restoredRange(within) : whole,
    condition: { comparison, limit, otherLimit },
    leastTicks: readLength(leastLength, clock.unit) ?? 0,
    gapTicks: gapTicksOf(props),
  };
}

function rangeAround({ start, end }: FoundEvent, whole: TimeRange, meanSpacingTicks = 1): TimeRange | undefined {
  const margin = maxTime(end - start, BigInt(POINTS_AROUND * (Math.ceil(meanSpacingTicks) || 1)));
  const range = intersect(whole, { from: start - margin, to: end + margin });
  return covers(range, whole) || range.from > range.to ? undefined : range;
}

const noteOn = ({ count, totalTicks }: FoundEvents, range: TimeRange, clock: Clock): string =>
  joinParts(
    t('eventsFound', { n: count, length: formatTimeLength(totalTicks, clock.unit), range: formatRange(range, clock) }),
    t('eventsNote'),
  );

export function EventsTool(props: ToolProps): ReactNode {
  const { tab, scene, whole, zoomTo } = props;
  const { clock } = scene;
  const request = requestOf(props);
  const answer = useNoticedRequest('findEvents', request);
  const found = answer.reply;
  const events = found?.events ?? NO_EVENTS;
  const [sort, setSort] = useState<View['sort']>();
  const [cell, setCell] = useState(FIRST_CELL);
  const [currentStart, setCurrentStart] = useState<bigint>();
  const language = currentLanguage();
  const clockKey = keyOf(clock);
  // Measuring the columns of a long list is too slow for every zoom.
  const { columns, widthsPx } = useMemo(() => {
    const described = eventColumns(JSON.parse(clockKey) as Clock, found?.meanSpacingTicks);
    return { language, columns: described, widthsPx: widthsOf(described, found?.events ?? []) };
  }, [found, clockKey, language]);
  const sorted = useMemo(() => {
    const compare = sort && columns[Number(sort.column)].compare!;
    return compare ? events.toSorted((a, b) => (sort.descending ? compare(b, a) : compare(a, b))) : events;
  }, [events, sort, columns]);
  const current = sorted.findIndex(({ start }) => start === currentStart);

  function goTo(row: number): void {
    setCurrentStart(sorted[row].start);
    setCell({ ...cell, row });
    zoomTo(rangeAround(sorted[row], whole, found?.meanSpacingTicks));
  }
  const hasEvents = events.length > 0;
  const next = (): void => goTo((current + 1) % sorted.length);
  const previous = (): void => goTo((current > 0 ? current : sorted.length) - 1);
  useAction(linkOf(tab), 'nextEvent', hasEvents ? next : undefined);
  useAction(linkOf(tab), 'previousEvent', hasEvents ? previous : undefined);
  const sortBy = (column: string): void => setSort({ column, descending: sort?.column !== column || !sort.descending });

  const controls = (
    <>
      <EventForm {...props} />
      <GapField {...props} />
      {hasEvents && (
        <span className="row tight">
          <Tool icon={ChevronLeft} label={t('previousEvent')} onClick={previous} />
          <output className="event-place" aria-label={t('currentEvent')}>
            {current < 0 ? t('eventCount', { n: events.length }) : t('eventOf', { at: current + 1, n: events.length })}
          </output>
          <Tool icon={ChevronRight} label={t('nextEvent')} onClick={next} />
        </span>
      )}
    </>
  );
  return (
    <>
      <EventBands scene={scene} events={events} current={sorted[current]} />
      <ToolPanel
        tab={tab}
        answer={answer}
        controls={controls}
        table={() => copiedTable(columns, sorted)}
        note={found && request && noteOn(found, request.range, clock)}
        warnings={[found && found.count > events.length && t('eventsCut', { n: events.length, all: found.count })]}
      >
        {!request && <p className="placeholder">{t('eventsHint')}</p>}
        {found && !hasEvents && <p className="placeholder">{t('noEvents')}</p>}
        {hasEvents && (
          <ListGrid
            label={t('events')}
            items={sorted}
            columns={listColumnsOf(columns, widthsPx, (event) => goTo(sorted.indexOf(event)))}
            cursor={cell}
            onCursor={setCell}
            sort={sort}
            onSort={sortBy}
          />
        )}
      </ToolPanel>
    </>
  );
}
