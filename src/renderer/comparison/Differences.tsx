// The series that differ, and below them the two values of each difference in the chosen one.
import { useMemo, useRef, useState } from 'react';
import type { ReactNode } from 'react';
import type { DifferentPoint, DiffReport, SeriesDifference } from '../../core/model/diff';
import type { Clock } from '../../core/model/time';
import { pathCell, widthOfTimes } from '../analysis/cells';
import type { Destination } from '../state/link';
import { formatShortTime } from '../text/format';
import { formatCount, t } from '../text/text';
import { FIRST_CELL, ListGrid } from '../ui/ListGrid';
import type { ListColumn } from '../ui/ListGrid';

export type Side = 'a' | 'b';

interface Sides {
  titles: Record<Side, string>;
  goTo(side: Side, destination: Destination): void;
}

const COUNTS = [
  ['onlyInA', 'onlyInA'],
  ['onlyInB', 'onlyInB'],
  ['different', 'differentValues'],
] as const;

function differenceColumns(clock: Clock, timePx: number, open: () => void): ListColumn<SeriesDifference>[] {
  const countColumn = ([name, label]: (typeof COUNTS)[number]): ListColumn<SeriesDifference> => ({
    name,
    label: t(label),
    widthPx: 112,
    isNumber: true,
    cellOf: ({ [name]: count }) => ({ content: count ? formatCount(count) : <span className="muted">0</span> }),
  });
  return [
    {
      name: 'series',
      label: t('series'),
      widthPx: 260,
      grows: true,
      cellOf: ({ name }) => ({ ...pathCell(name), open }),
    },
    ...COUNTS.map(countColumn),
    {
      name: 'types',
      label: t('differentTypes'),
      widthPx: 160,
      cellOf: ({ hasOtherType, a, b }) => (hasOtherType ? { content: `${a!.type}, ${b!.type}` } : undefined),
    },
    {
      name: 'time',
      label: t('firstDifference'),
      widthPx: timePx,
      cellOf: ({ examples: [first] }) => first && { content: formatShortTime(first.time, clock), open },
    },
  ];
}

function Examples({
  difference,
  clock,
  titles,
  goTo,
}: Sides & { difference: SeriesDifference; clock: Clock }): ReactNode {
  const [cursor, setCursor] = useState({ row: 0, column: 1 });
  const { name, examples, onlyInA, onlyInB, different } = difference;
  const total = onlyInA + onlyInB + different;
  const valueColumn = (side: Side): ListColumn<DifferentPoint> => ({
    name: side,
    label: `${side.toUpperCase()}: ${titles[side]}`,
    widthPx: 220,
    grows: true,
    cellOf: ({ time, [side]: value }) => ({
      content: value === undefined ? <em className="muted">{t('noPoint')}</em> : value || '""',
      tooltip: [value, t('showIn', { name: titles[side] })].filter(Boolean).join('\n'),
      open: () => goTo(side, { series: difference[side], time, unit: clock.unit, value }),
    }),
  });
  const timeColumn: ListColumn<DifferentPoint> = {
    name: 'time',
    label: t('time'),
    widthPx: widthOfTimes(
      examples.map(({ time }) => time),
      clock,
    ),
    cellOf: ({ time }) => ({ content: formatShortTime(time, clock) }),
  };
  return (
    <div className="rows examples">
      <div className="row scope-bar">
        <h3 className="clip grow">{t('differencesOf', { name })}</h3>
        {examples.length < total && t('firstDifferences', { n: examples.length, total })}
      </div>
      {examples.length === 0 ? (
        <p className="placeholder">{t('onlyTypesDiffer')}</p>
      ) : (
        <ListGrid
          label={t('differencesOf', { name })}
          items={examples}
          columns={[timeColumn, valueColumn('a'), valueColumn('b')]}
          cursor={cursor}
          onCursor={setCursor}
        />
      )}
    </div>
  );
}

export function Differences({ report: { differences, clock }, ...sides }: Sides & { report: DiffReport }): ReactNode {
  const frame = useRef<HTMLDivElement>(null);
  const [cursor, setCursor] = useState(FIRST_CELL);
  const timePx = useMemo(
    () =>
      widthOfTimes(
        differences.map(({ examples }) => examples[0]?.time),
        clock,
      ),
    [differences, clock],
  );
  // A click may have chosen another series, whose values are not drawn yet.
  const focusValues = (): void =>
    void setTimeout(() => frame.current?.querySelector<HTMLElement>('.examples [role=grid]')?.focus());
  return (
    <div ref={frame} className="rows">
      <ListGrid
        label={t('differingSeries')}
        items={differences}
        columns={differenceColumns(clock, timePx, focusValues)}
        cursor={cursor}
        onCursor={setCursor}
      />
      <Examples key={cursor.row} difference={differences[cursor.row]} clock={clock} {...sides} />
    </div>
  );
}
