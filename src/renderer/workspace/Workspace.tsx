// One tab: its source and schema on the left, its rows or its inspector on the right.
import { lazy, Suspense, useEffect, useEffectEvent, useLayoutEffect, useState } from 'react';
import type { ReactNode } from 'react';
import { isFirstFiles } from '../../core/model/first-files';
import { ROOT_ID } from '../../core/model/picks';
import type { SourceInfo } from '../../core/model/protocol';
import { Panels } from '../analysis/Panels';
import { useRequest } from '../engine/use-request';
import type { Answer } from '../engine/use-request';
import { useVersion } from '../follow/use-version';
import { SchemaPane } from '../schema/SchemaPane';
import { editImport, isFlatFile } from '../sources/open';
import { SourceCard } from '../sources/SourceCard';
import { keyOf } from '../state/key';
import { linkOf } from '../state/link';
import { adjustTab, closeTab, rememberRecent, useApp } from '../state/store';
import { titleOf } from '../state/tab';
import type { Tab } from '../state/tab';
import { t } from '../text/text';
import { findRemedy } from '../text/word';
import { MessageContext } from '../ui/message-context';
import type { MessageSetting } from '../ui/message-context';
import { Failure, Waiting } from '../ui/panels';
import { Splitter } from '../ui/Splitter';
import { chartedSeries, isPlainTable } from './charted';
import { DataPane } from './DataPane';
import { firstDeviceChanges } from './first-device';
import { logIn, tabRemedies } from './remedies';
import { StatusBar } from './StatusBar';
import { useClosedAfterUse, useFirstFiles } from './use-first-files';
import { useRowsOfTab } from './use-rows-of-tab';
import type { Reading } from './use-rows-of-tab';

const Inspector = lazy(() => import('../inspector/Inspector'));

/** Forgets what was said of the last source or view. */
function useFreshLink(tab: Tab): void {
  const link = linkOf(tab);
  const { source, selection, sql } = tab;
  const sourceKey = keyOf({
    ...source,
    timeZone: undefined,
    shownZone: undefined,
    timeUnit: undefined,
    version: undefined,
  });
  const viewKey = keyOf([sourceKey, selection, sql && { ...sql, joins: undefined }]);
  useLayoutEffect(() => link.setState({ sourceNotices: [] }), [link, sourceKey]);
  useLayoutEffect(() => link.setState({ viewNotices: [] }), [link, viewKey]);
}

/** Forgets what was said of the first files once the whole source is open. A query has only ever read the whole. */
function useNoticesOfWhole(tab: Tab, showsFirstFiles: boolean): void {
  const forget = useEffectEvent(() => {
    if (!tab.sql) linkOf(tab).setState({ viewNotices: [] });
  });
  useLayoutEffect(() => forget(), [showsFirstFiles]);
}

interface OpenSourceProps {
  tab: Tab;
  source: SourceInfo;
  isOpen: boolean;
  reading: Reading | undefined;
}

/**
 * A flat file opens as it was saved, unless the tab has settings that name the columns of another form. A tab that
 * does not seek its time was stored when files had no such form, and keeps the one it had.
 */
const opensAsSaved = ({ source, selection, filters, sort, sqlText }: Tab, { hasRows }: SourceInfo): boolean =>
  Boolean(hasRows && source.seeksTime) &&
  !(selection.form ?? selection.unfold ?? selection.allColumns ?? filters ?? sort) &&
  !sqlText;

function OpenSource({ tab, source, isOpen, reading }: OpenSourceProps): ReactNode {
  const sidebarPx = useApp((state) => state.sidebarPx);
  const awaitsDefaults =
    (source.remote && !tab.selection.picks) ||
    opensAsSaved(tab, source) ||
    firstDeviceChanges(tab, source) !== undefined;
  const rows = useRowsOfTab(tab, isOpen && !awaitsDefaults, reading);
  const shownSource = rows.shown?.view.source;
  useClosedAfterUse(reading?.firstFiles ?? (isFirstFiles(shownSource) ? shownSource : undefined));
  useNoticesOfWhole(tab, reading?.firstFiles !== undefined);
  const table = tab.selection.table ?? rows.selection?.table;
  return (
    <>
      <aside className="sidebar" aria-label={t('source')}>
        <SourceCard tab={tab} source={source} fields={rows.selection?.fields ?? []} />
        <SchemaPane
          tab={tab}
          source={reading?.firstFiles ?? tab.source}
          clock={source.clock}
          hasLatest={source.remote && !isPlainTable(source)}
          table={table}
          charted={isPlainTable(source) ? undefined : chartedSeries(tab, rows.selection)}
        />
      </aside>
      <Splitter
        label={t('sidebarWidth')}
        orientation="vertical"
        min={200}
        max={640}
        value={sidebarPx}
        onChange={(px) => useApp.setState({ sidebarPx: px })}
      />
      <div className={`pane ${tab.panel ? 'covered' : ''}`}>
        <DataPane tab={tab} source={source} rows={rows} />
      </div>
      {tab.panel === 'inspector' && (
        <Suspense>
          <Inspector tab={tab} clock={source.clock} />
        </Suspense>
      )}
      <Panels tab={tab} source={source} rows={rows} />
      <StatusBar tab={tab} source={source} rows={rows} />
    </>
  );
}

/** `whole` is the second request, for a source that first opens in part. */
function Contents({ tab, opened, whole }: { tab: Tab; opened: Answer<'open'>; whole: Answer<'open'> }): ReactNode {
  const { reply, latest } = opened;
  const error = opened.error ?? whole.error;

  const first = useFirstFiles(tab.source, opened);
  const info = reply ?? first?.info;
  const ticks = info && firstDeviceChanges(tab, info);
  const settleTicks = useEffectEvent(() => {
    if (ticks ?? (reply && tab.fresh)) adjustTab(tab.id, { ...ticks, ...(reply && { fresh: undefined }) });
  });
  const needsTicks = ticks !== undefined;
  useEffect(() => settleTicks(), [reply, needsTicks]);

  const onAnswer = useEffectEvent(() => {
    if (error?.code === 'login') void logIn(tab, error.data);
    if (reply && opensAsSaved(tab, reply)) adjustTab(tab.id, { selection: { ...tab.selection, form: 'rows' } });
    if (reply?.remote && !tab.selection.picks)
      adjustTab(tab.id, {
        selection: { ...tab.selection, picks: [{ id: ROOT_ID, on: false }] },
        chartHidden: isPlainTable(reply),
      });
  });
  const lacksForm = tab.selection.form === undefined;
  useEffect(() => onAnswer(), [reply, error, lacksForm]);
  const remember = useEffectEvent(() => reply && rememberRecent(tab.source));
  const isOpen = reply !== undefined;
  useEffect(() => void remember(), [isOpen]);

  if (error)
    return (
      <Failure error={error} retry={opened.error ? opened.retry : whole.retry}>
        {isFlatFile(tab.source) && findRemedy(error.data) !== 'importSettings' && (
          <button className="button" onClick={() => void editImport(tab)}>
            {t('importSettings')}
          </button>
        )}
        <button className="button" onClick={() => closeTab(tab)}>
          {t('closeTab')}
        </button>
      </Failure>
    );
  if (first) {
    const reading = { firstFiles: first.source, progress: opened.progress, cancel: opened.cancel };
    return <OpenSource tab={tab} source={first.info} isOpen reading={reading} />;
  }
  if (!latest)
    return (
      <Waiting label={t('opening', { name: titleOf(tab.source) })} progress={opened.progress} cancel={opened.cancel} />
    );
  return (
    <OpenSource tab={tab} source={whole.reply ?? latest} isOpen={isOpen} reading={whole.loading ? whole : undefined} />
  );
}

export function Workspace({ tab: stored }: { tab: Tab }): ReactNode {
  useFreshLink(stored);
  const taken = useVersion(stored);
  const hasVersion = stored.source.version !== undefined;
  // While a tab is being reloaded, what is still on screen keeps to the version that it had.
  const [held, setHeld] = useState(stored.source);
  if (hasVersion && held !== stored.source) setHeld(stored.source);
  const tab = hasVersion ? stored : { ...stored, source: held };
  const options = { notify: linkOf(tab).noteSource };
  const answer = useRequest('open', hasVersion ? { source: tab.source } : undefined, options);
  const { error, progress, cancel, retry } = taken;
  const opened = hasVersion ? answer : { ...answer, error, progress, cancel, retry };
  const whole = useRequest('open', opened.reply?.isPartial ? { source: tab.source, whole: true } : undefined, options);
  const source = opened.error ? undefined : (whole.reply ?? opened.latest);
  const setting: MessageSetting = {
    clock: source?.clock,
    remediesFor: (message) => tabRemedies(message, stored, source),
  };
  return (
    <MessageContext value={setting}>
      <Contents tab={hasVersion || !error ? tab : stored} opened={opened} whole={whole} />
    </MessageContext>
  );
}
