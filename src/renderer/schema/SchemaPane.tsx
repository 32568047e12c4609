import { ChartLine, Cpu, Database, Folder, Search, Table2 } from 'lucide-react';
import { useEffect, useRef, useState } from 'react';
import type { MouseEvent, ReactNode } from 'react';
import { levelsOfId, pickState, ROOT_ID, setPick } from '../../core/model/picks';
import type { TreeNode } from '../../core/model/protocol';
import type { Pick } from '../../core/model/selection';
import type { Clock } from '../../core/model/time';
import { seriesColor, useColors } from '../chart/colors';
import { desktop } from '../desktop';
import { ask, useRestarts } from '../engine/client';
import { keyOf } from '../state/key';
import { linkOf } from '../state/link';
import { showTable, updateTab } from '../state/store';
import type { Tab } from '../state/tab';
import { reportError, toast } from '../state/toasts';
import { useAction } from '../state/use-action';
import { formatCompact, formatRange } from '../text/format';
import { t } from '../text/text';
import { PAGE_SIZE } from '../ui/lazy-tree';
import { showMenu } from '../ui/overlays';
import { VirtualTree } from '../ui/VirtualTree';
import { toggled } from '../workspace/charted';

const SEARCH_DELAY_MS = 150;
const MAX_TICKED_MATCHES = 2000;
const ICONS = { group: Folder, database: Database, table: Table2, device: Cpu };

interface Props {
  tab: Tab;
  clock: Clock;
  /** The table on screen, if the source has tables. */
  table: string | undefined;
  /** Absent where series are not charted from the tree. */
  charted: string[] | undefined;
}

export function SchemaPane({ tab, clock, table, ...props }: Props): ReactNode {
  const charted = props.charted ?? [];
  const canChart = (node: TreeNode): boolean => node.kind === 'series' && props.charted !== undefined;
  const { source, selection } = tab;
  const { picks } = selection;
  const colors = useColors();
  const restarts = useRestarts(({ browse }) => browse);
  const input = useRef<HTMLInputElement>(null);
  const [typed, setTyped] = useState('');
  const [search, setSearch] = useState<string>();
  useEffect(() => {
    const timer = setTimeout(() => setSearch(typed.trim() || undefined), SEARCH_DELAY_MS);
    return () => clearTimeout(timer);
  }, [typed]);
  useAction(linkOf(tab), 'search', () => input.current?.select());

  const isElsewhere = (node: TreeNode): boolean => node.table !== undefined && node.table !== table;

  /** Working on a node of another table shows that table. A column that goes takes its order and filters with it. */
  function change(node: TreeNode | undefined, newPicks: Pick[], ids?: string[]): void {
    const changes = { selection: { ...selection, picks: newPicks }, ...(ids && { charted: ids, chartHidden: false }) };
    if (node && isElsewhere(node)) showTable(tab, node.table, changes);
    else updateTab(tab.id, changes);
  }
  const tick = (node: TreeNode): void => change(node, setPick(picks, node.id, pickState(picks, node.id) !== true));
  const chart = (node: TreeNode): void =>
    change(node, setPick(picks, node.id, true), toggled(isElsewhere(node) ? [] : charted, node.id));

  async function tickAll(on: boolean): Promise<void> {
    if (!search) return change(undefined, setPick(picks, ROOT_ID, on));
    const { items, more } = await ask('children', {
      source,
      parent: ROOT_ID,
      search,
      offset: 0,
      limit: MAX_TICKED_MATCHES,
    });
    if (more) return toast('warning', t('tooManyMatches', { n: MAX_TICKED_MATCHES }));
    change(
      undefined,
      items.reduce((all, { id }) => setPick(all, id, on), picks ?? []),
    );
  }

  const onMenu = (node: TreeNode, at: MouseEvent | Element): void =>
    showMenu(at, [
      { label: t('showOnlyThis'), run: () => change(node, setPick([{ id: ROOT_ID, on: false }], node.id, true)) },
      canChart(node) && {
        label: t('chart'),
        hint: 'C',
        checked: charted.includes(node.id),
        run: () => chart(node),
      },
      canChart(node) && {
        label: t('chartOnlyThis'),
        run: () => change(node, setPick(picks, node.id, true), [node.id]),
      },
      'separator',
      { label: t('copyPath'), run: () => void desktop.call('copyText', levelsOfId(node.id).join('.')) },
    ]);

  function onKey(node: TreeNode, key: string): boolean {
    const action = key === ' ' ? tick : key.toLowerCase() === 'c' && canChart(node) ? chart : undefined;
    action?.(node);
    return action !== undefined;
  }

  const describe = ({ label, type, count, range, seriesCount }: TreeNode): string =>
    [
      label,
      type,
      count !== undefined && t('pointCount', { n: count }),
      seriesCount !== undefined && t('seriesCount', { n: seriesCount }),
      range && formatRange(range, clock),
    ]
      .filter(Boolean)
      .join('\n');

  function row(node: TreeNode): ReactNode {
    const state = pickState(picks, node.id);
    const Icon = node.kind === 'series' ? undefined : ICONS[node.kind];
    const amount = node.count ?? node.seriesCount;
    const place = charted.indexOf(node.id);
    const only = (action: typeof tick) => (event: MouseEvent) => {
      event.stopPropagation();
      action(node);
    };
    // The tree keeps the focus, and has keys for both.
    const passive = { tabIndex: -1, onMouseDown: (event: MouseEvent) => event.preventDefault() };
    return (
      <>
        <input
          {...passive}
          type="checkbox"
          aria-label={node.label}
          checked={state === true}
          ref={(box) => void (box && (box.indeterminate = state === 'mixed'))}
          readOnly
          onClick={only(tick)}
        />
        {Icon && <Icon className="kind" />}
        <span className={`clip grow ${search ? 'clip-start' : ''} ${isElsewhere(node) ? 'muted' : ''}`}>
          <bdi>{node.label}</bdi>
        </span>
        {node.type && !search && <span className="type">{node.type}</span>}
        {amount !== undefined && <span className="amount">{formatCompact(amount)}</span>}
        {canChart(node) ? (
          <button
            {...passive}
            className="chart-toggle"
            aria-label={t('chartSeries', { name: node.label })}
            title={t('chart')}
            aria-pressed={place >= 0}
            style={place >= 0 ? { color: seriesColor(colors, place) } : undefined}
            onClick={only(chart)}
          >
            <ChartLine />
          </button>
        ) : (
          <span className="chart-toggle" />
        )}
      </>
    );
  }

  return (
    <>
      <div className="search">
        <Search />
        <input
          ref={input}
          type="search"
          aria-label={t('searchSeries')}
          placeholder={t('searchSeries')}
          value={typed}
          onChange={({ target }) => setTyped(target.value)}
        />
      </div>
      <div className="section-bar">
        <span className="grow">{t(search ? 'matches' : 'series')}</span>
        <button className="link" onClick={() => void tickAll(true).catch(reportError)}>
          {t('tickAll')}
        </button>
        <button className="link" onClick={() => void tickAll(false).catch(reportError)}>
          {t('tickNone')}
        </button>
      </div>
      <VirtualTree<TreeNode>
        key={keyOf([{ ...source, timeZone: undefined }, search, restarts])}
        label={t('series')}
        empty={t(search ? 'noMatches' : 'noSeries')}
        source={{
          load: (parent, offset, signal) =>
            ask('children', { source, parent, search, offset, limit: PAGE_SIZE }, { signal }),
          isBranch: ({ kind }) => kind !== 'series',
          opensItself: true,
        }}
        attributes={(node) => ({
          'aria-label': node.label,
          'aria-checked': pickState(picks, node.id),
          title: describe(node),
        })}
        onKey={onKey}
        onMenu={onMenu}
      >
        {row}
      </VirtualTree>
    </>
  );
}
