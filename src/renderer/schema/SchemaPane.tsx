import { Search } from 'lucide-react';
import { useEffect, useRef, useState } from 'react';
import type { ReactNode } from 'react';
import { levelsOfId } from '../../core/model/picks';
import type { TreeNode } from '../../core/model/protocol';
import type { Clock } from '../../core/model/time';
import { desktop } from '../desktop';
import { ask, useRestarts } from '../engine/client';
import { keyOf } from '../state/key';
import { linkOf } from '../state/link';
import type { Tab } from '../state/tab';
import { reportError } from '../state/toasts';
import { useAction } from '../state/use-action';
import { formatRange } from '../text/format';
import { t } from '../text/text';
import { PAGE_SIZE } from '../ui/lazy-tree';
import { showMenu } from '../ui/overlays';
import type { MenuItem } from '../ui/overlays';
import { VirtualTree } from '../ui/VirtualTree';
import { Picker } from './picker';
import { SchemaRow } from './SchemaRow';

const SEARCH_DELAY_MS = 150;

interface Props {
  tab: Tab;
  clock: Clock;
  /** The table on screen, if the source has tables. */
  table: string | undefined;
  /** Absent where series are not charted from the tree. */
  charted: string[] | undefined;
}

/** Calls `onSearch` once the typing pauses. */
function SearchBox({ tab, onSearch }: { tab: Tab; onSearch(search: string | undefined): void }): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  const [typed, setTyped] = useState('');
  useEffect(() => {
    const timer = setTimeout(() => onSearch(typed.trim() || undefined), SEARCH_DELAY_MS);
    return () => clearTimeout(timer);
  }, [typed, onSearch]);
  useAction(linkOf(tab), 'search', () => input.current?.select());
  return (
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
  );
}

function menuFor(node: TreeNode, picker: Picker): MenuItem[] {
  const chartItems = [
    { label: t('chart'), hint: 'C', checked: picker.placeInChart(node) >= 0, run: () => picker.toggleChart(node) },
    { label: t('chartOnlyThis'), run: () => picker.chartOnly(node) },
  ];
  return [
    { label: t('showOnlyThis'), run: () => picker.showOnly(node) },
    ...(picker.canChart(node) ? chartItems : []),
    'separator',
    { label: t('copyPath'), run: () => void desktop.call('copyText', levelsOfId(node.id).join('.')) },
  ];
}

/** Returns whether the key did something. */
function handleKey(node: TreeNode, key: string, picker: Picker): boolean {
  if (key === ' ') picker.toggleTick(node);
  else if (key.toLowerCase() === 'c' && picker.canChart(node)) picker.toggleChart(node);
  else return false;
  return true;
}

const tooltipFor = ({ label, type, count, range, seriesCount }: TreeNode, clock: Clock): string =>
  [
    label,
    type,
    count !== undefined && t('pointCount', { n: count }),
    seriesCount !== undefined && t('seriesCount', { n: seriesCount }),
    range && formatRange(range, clock),
  ]
    .filter(Boolean)
    .join('\n');

export function SchemaPane({ tab, clock, table, charted }: Props): ReactNode {
  const { source } = tab;
  const restarts = useRestarts(({ browse }) => browse);
  const [search, setSearch] = useState<string>();
  const picker = new Picker(tab, table, charted);
  return (
    <>
      <SearchBox tab={tab} onSearch={setSearch} />
      <div className="section-bar">
        <span className="grow">{t(search ? 'matches' : 'series')}</span>
        <button className="link" onClick={() => void picker.tickAll(true, search).catch(reportError)}>
          {t('tickAll')}
        </button>
        <button className="link" onClick={() => void picker.tickAll(false, search).catch(reportError)}>
          {t('tickNone')}
        </button>
      </div>
      <VirtualTree<TreeNode>
        key={keyOf([{ ...source, shownZone: undefined }, search, restarts])}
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
          'aria-checked': picker.stateOf(node),
          title: tooltipFor(node, clock),
        })}
        onKey={(node, key) => handleKey(node, key, picker)}
        onMenu={(node, at) => showMenu(at, menuFor(node, picker))}
      >
        {(node) => <SchemaRow node={node} picker={picker} isMatch={search !== undefined} />}
      </VirtualTree>
    </>
  );
}
