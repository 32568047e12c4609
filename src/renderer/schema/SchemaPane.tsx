import { Search, SquareFunction } from 'lucide-react';
import { useEffect, useRef, useState } from 'react';
import type { ReactNode } from 'react';
import { isFirstFiles } from '../../core/model/first-files';
import { levelsOfId, ROOT_ID } from '../../core/model/picks';
import type { Page, TreeNode } from '../../core/model/protocol';
import type { SourceRef } from '../../core/model/selection';
import type { Clock } from '../../core/model/time';
import { dragAttributes } from '../chart/dragged';
import { desktop } from '../desktop';
import { ask, useRestarts } from '../engine/client';
import { TreeFormulas } from '../formulas/tree-formulas';
import { keyOf } from '../state/key';
import { linkOf } from '../state/link';
import type { Tab } from '../state/tab';
import { useAction } from '../state/use-action';
import { formatRange } from '../text/format';
import { t } from '../text/text';
import { Tool } from '../ui/controls';
import { PAGE_SIZE } from '../ui/lazy-tree';
import { showMenu } from '../ui/overlays';
import type { MenuItem } from '../ui/overlays';
import { VirtualTree } from '../ui/VirtualTree';
import { useLatestValues } from './latest-values';
import { MatchActions } from './MatchActions';
import { Picker } from './picker';
import type { Matches } from './picker';
import { SchemaRow } from './SchemaRow';
import { pairsText, SeriesFacts } from './SeriesFacts';

const SEARCH_DELAY_MS = 150;

interface Props {
  tab: Tab;
  /** The tab's source, or its first files while the others are being opened. */
  source: SourceRef;
  clock: Clock;
  /** Whether the source is a server of series, which can tell their latest values. */
  hasLatest: boolean;
  /** The table on screen, if the source has tables. */
  table: string | undefined;
  /** Absent where series are not charted from the tree. */
  charted: string[] | undefined;
}

/** The search, once the typing has paused. */
function useSettledSearch(typed: string): string | undefined {
  const [search, setSearch] = useState<string>();
  useEffect(() => {
    const timer = setTimeout(() => setSearch(typed.trim() || undefined), SEARCH_DELAY_MS);
    return () => clearTimeout(timer);
  }, [typed]);
  return search;
}

/** The searches among the tab's ticks. A change reloads the tree, so the list stays as it is when one is dropped. */
function useRuleSearches({ selection }: Tab): string[] {
  const [known, setKnown] = useState<string[]>([]);
  const present = selection.picks?.flatMap(({ search }) => search ?? []) ?? [];
  if (present.some((search) => !known.includes(search))) setKnown(present);
  return known;
}

function SearchBox({ tab, typed, setTyped }: { tab: Tab; typed: string; setTyped(text: string): void }): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  useAction(linkOf(tab), 'search', () => input.current?.select());
  return (
    <div className="search">
      <Search />
      <input
        ref={input}
        type="search"
        aria-label={t('searchSeries')}
        placeholder={t('searchSeries')}
        title={t('searchHint')}
        value={typed}
        onChange={({ target }) => setTyped(target.value)}
      />
    </div>
  );
}

function menuFor(node: TreeNode, picker: Picker, find: (search: string) => void): MenuItem[] {
  const chartItems = [
    { label: t('chart'), hint: 'C', checked: picker.placeInChart(node) >= 0, run: () => picker.toggleChart(node) },
    { label: t('chartOnlyThis'), run: () => picker.chartOnly(node) },
  ];
  const findItem = { label: t('findEverywhere'), run: () => find(`*.${levelsOfId(node.id).at(-1)}`) };
  return [
    { label: t('showOnlyThis'), run: () => picker.showOnly(node) },
    ...(picker.canChart(node) ? chartItems : []),
    ...(picker.canChart(node) ? [findItem] : []),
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

const tooltipFor = (
  { label, tag, type, alias, tags, attributes, count, range, seriesCount }: TreeNode,
  clock: Clock,
): string =>
  [
    tag ? `${tag}: ${label}` : label,
    type,
    alias && t('aliasIs', { alias }),
    tags && t('tagsAre', { pairs: pairsText(tags) }),
    attributes && t('attributesAre', { pairs: pairsText(attributes) }),
    count !== undefined && t('pointCount', { n: count }),
    seriesCount !== undefined && t('seriesCount', { n: seriesCount }),
    range && formatRange(range, clock),
  ]
    .filter(Boolean)
    .join('\n');

const withoutTotals = ({ count, range, seriesCount, ...node }: TreeNode): TreeNode => node;

export function SchemaPane({ tab, source, clock, hasLatest, table, charted }: Props): ReactNode {
  const restarts = useRestarts(({ browse }) => browse);
  const link = linkOf(tab);
  const [typed, setTyped] = useState('');
  const search = useSettledSearch(typed);
  const ruleSearches = useRuleSearches(tab);
  const countsOf = search ? undefined : ruleSearches;
  const picker = new Picker(tab, table, charted, ruleSearches);
  const formulas = new TreeFormulas(tab, table, charted);
  const treeKey = keyOf([{ ...source, shownZone: undefined, version: undefined }, search, countsOf, restarts]);
  const latestValues = useLatestValues(hasLatest ? source : undefined);
  const factsOf = (node: TreeNode): ReactNode =>
    formulas.factsOf(node) ??
    (hasLatest && node.kind === 'series' ? <SeriesFacts node={node} values={latestValues} clock={clock} /> : undefined);
  const [found, setFound] = useState<Matches>();
  const matches = found?.search === search ? found : undefined;

  async function load(parent: string, offset: number, signal: AbortSignal): Promise<Page<TreeNode>> {
    const request = { source, parent, search, natural: true, countsOf, offset, limit: PAGE_SIZE };
    const page = await formulas.page(request, (stored) => ask('children', { ...request, offset: stored }, { signal }));
    if (isFirstFiles(source)) return { items: page.items.map(withoutTotals), more: page.more };
    if (search && parent === ROOT_ID && offset === 0)
      setFound({ search, first: page.items, total: page.total ?? page.items.length, byAlias: page.aliasMatches });
    return page;
  }
  // Until the matches are known, these must not be taken to mean every series.
  const isSearching = search !== undefined && !matches;
  const tickAll = isSearching ? undefined : () => picker.tickAll(true, matches);
  const tickNone = isSearching ? undefined : () => picker.tickAll(false, matches);
  useAction(link, 'tickAll', tickAll);
  useAction(link, 'tickNone', tickNone);
  useAction(link, 'newFormula', formulas.add);
  return (
    <>
      <SearchBox tab={tab} typed={typed} setTyped={setTyped} />
      <div className="section-bar">
        <span className="grow" aria-live="polite">
          {matches ? t('matchCount', { n: matches.total }) : t(search ? 'matches' : 'series')}
        </span>
        <button className="link" disabled={isSearching} onClick={tickAll}>
          {t('tickAll')}
        </button>
        <button className="link" disabled={isSearching} onClick={tickNone}>
          {t('tickNone')}
        </button>
        {charted && <Tool icon={SquareFunction} label={t('newFormula')} onClick={() => formulas.add()} />}
      </div>
      {matches && matches.total > 0 && <MatchActions key={search} tab={tab} picker={picker} matches={matches} />}
      <VirtualTree<TreeNode>
        key={treeKey}
        version={`${source.version} ${formulas.key}`}
        label={t('series')}
        empty={t(search ? 'noMatches' : 'noSeries')}
        source={{
          load,
          isBranch: ({ kind }) => kind !== 'series',
          opensItself: true,
          staysClosed: (node) => node.staysClosed,
        }}
        attributes={(node) => ({
          'aria-label': node.label,
          'aria-checked': picker.stateOf(node),
          title: formulas.tooltipOf(node) ?? tooltipFor(node, clock),
          ...(picker.canChart(node) && dragAttributes({ id: node.id, chart: () => picker.addToChart(node) })),
        })}
        onKey={(node, key) => formulas.handleKey(node, key) || handleKey(node, key, picker)}
        onMenu={(node, at) => showMenu(at, [...menuFor(node, picker, setTyped), ...formulas.menuItems(node)])}
      >
        {(node) => <SchemaRow node={node} picker={picker} isMatch={search !== undefined} facts={factsOf(node)} />}
      </VirtualTree>
    </>
  );
}
