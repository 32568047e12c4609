import { useState } from 'react';
import type { ReactNode } from 'react';
import { formulaId, pathOfId } from '../../core/model/formulas';
import { serverAt } from '../../core/model/kinds';
import { levelsOfId, ROOT_ID, searchMatcher } from '../../core/model/picks';
import type { TreeNode } from '../../core/model/protocol';
import { storedSource } from '../../core/model/version';
import { tabOptions } from '../comparison/tab-options';
import { useRequest } from '../engine/use-request';
import { useApp } from '../state/store';
import type { Tab } from '../state/tab';
import { t } from '../text/text';
import { CheckField, Message, SelectField, TextField } from '../ui/controls';
import { Dialog } from '../ui/Dialog';
import type { Closable } from '../ui/overlays';
import { RetryMessage, Working } from '../ui/panels';
import { isAdded } from './lines';
import type { PlannedLine } from './lines';
import { withAddedLine, withGuest } from './setup';
import type { Setup } from './setup';

const MAX_LISTED = 200;
const SEARCH_DELAY_MS = 150;

interface Props extends Closable<Setup> {
  tab: Tab;
  lines: PlannedLine[];
}

/** The tab's own line that a series is to be compared with: the same series, or the only one of that name on both sides. */
function findNamesake(node: TreeNode, listed: TreeNode[], lines: PlannedLine[]): string | undefined {
  const own = lines.filter((line) => !isAdded(line));
  if (own.some(({ id }) => id === node.id)) return node.id;
  const hasName = ({ id }: { id: string }): boolean => levelsOfId(id).at(-1) === levelsOfId(node.id).at(-1);
  const [mine, theirs] = [own.filter(hasName), listed.filter(hasName)];
  return mine.length === 1 && theirs.length <= 1 ? mine[0].id : undefined;
}

function formulasOf({ selection: { formulas = [] } }: Tab, search: string): TreeNode[] {
  const matches = searchMatcher(search);
  return formulas.flatMap((formula): TreeNode[] => {
    const [id, { table }] = [formulaId(formula), formula];
    return matches(id) ? [{ id, table, label: pathOfId(id, table), kind: 'series' }] : [];
  });
}

/** Chooses series of another tab. Those that are namesakes of charted ones are ticked at first. */
export default function GuestDialog({ tab, lines, close }: Props): ReactNode {
  const tabs = useApp((state) => state.tabs);
  // A server of plain tables has columns, and no series to add.
  const offered = tabs.filter(({ id, source }) => id !== tab.id && !serverAt(source.locations[0])?.plainTables);
  const options = tabOptions(tabs).filter(([id]) => offered.some((one) => one.id === id));
  const [otherId, setOtherId] = useState(options.at(-1)?.[0]);
  const [search, setSearch] = useState('');
  const [chosen, setChosen] = useState<TreeNode[]>();
  const other = tabs.find(({ id }) => id === otherId);
  const found = useRequest(
    'children',
    other && {
      source: other.source,
      parent: ROOT_ID,
      search: search.trim() || '**',
      natural: true,
      offset: 0,
      limit: MAX_LISTED,
    },
    { delayMs: search ? SEARCH_DELAY_MS : 0 },
  );
  const stored = found.reply?.items.filter(({ kind }) => kind === 'series');
  const listed = other && stored ? [...formulasOf(other, search), ...stored] : [];
  const ticked = chosen ?? listed.filter((node) => findNamesake(node, listed, lines) !== undefined);

  function run(): void {
    const { form, unfold, allColumns, picks, patterns, table, ...selection } = other!.selection;
    const { setup, guest } = withGuest(tab, { source: storedSource(other!.source), selection });
    const isNew = (node: TreeNode): boolean => !lines.some((one) => one.guest === guest && one.line.series === node.id);
    const add = (to: Setup, node: TreeNode): Setup =>
      withAddedLine(to, { series: node.id, table: node.table, guest, beside: findNamesake(node, listed, lines) });
    close(ticked.filter(isNew).reduce(add, setup));
  }
  function chooseTab(id: number | undefined): void {
    setOtherId(id);
    setChosen(undefined);
  }
  function tick(node: TreeNode, isOn: boolean): void {
    setChosen([...ticked.filter(({ id }) => id !== node.id), ...(isOn ? [node] : [])]);
  }
  if (!other)
    return (
      <Dialog title={t('addFromTabTitle')} close={close}>
        <Message level="info">{t('openAnotherTab')}</Message>
      </Dialog>
    );
  const action = { label: t('addToChart', { n: ticked.length }), run, disabled: ticked.length === 0 };
  return (
    <Dialog title={t('addFromTabTitle')} close={close} widthPx={540} action={action}>
      <SelectField label={t('guestTab')} value={otherId} options={options} onChange={chooseTab} />
      <TextField label={t('searchSeries')} value={search} onChange={setSearch} />
      <div className="guest-series" role="group" aria-label={t('series')} aria-busy={found.loading}>
        {found.loading && <Working label={t('loading')} progress={found.progress} cancel={found.cancel} />}
        {found.error && <RetryMessage error={found.error} retry={found.retry} />}
        {found.reply && listed.length === 0 && <p className="muted">{t(search ? 'noMatches' : 'noSeries')}</p>}
        {listed.map((node) => (
          <CheckField
            key={node.id}
            label={node.label}
            checked={ticked.some(({ id }) => id === node.id)}
            onChange={(isOn) => tick(node, isOn)}
          />
        ))}
        {found.reply?.more && <p className="muted">{t('searchForMore', { n: MAX_LISTED })}</p>}
      </div>
      <small>{t('guestHint')}</small>
    </Dialog>
  );
}
