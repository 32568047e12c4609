import { closeCompletion } from '@codemirror/autocomplete';
import type { CompletionSource } from '@codemirror/autocomplete';
import { EditorView } from '@codemirror/view';
import { History, Play, Square } from 'lucide-react';
import { useEffect, useEffectEvent, useRef, useState } from 'react';
import type { ReactNode } from 'react';
import type { ErrorRecord } from '../../core/model/errors';
import { kindNamed } from '../../core/model/kinds';
import type { SourceInfo } from '../../core/model/protocol';
import type { Field } from '../../core/model/types';
import { linkOf } from '../state/link';
import { updateTab, useApp } from '../state/store';
import { isRefined, joinsOf, mentionsPassword, sqlNames, titleOf } from '../state/tab';
import type { Tab } from '../state/tab';
import { useAction } from '../state/use-action';
import { shortcutLabel } from '../text/shortcut';
import { t } from '../text/text';
import { Tool } from '../ui/controls';
import { showMenu } from '../ui/overlays';
import { leavesSeriesOut } from '../workspace/first-device';
import { completeKeywords, completeNames, editorExtensions, markFault } from './editor';
import type { Name } from './editor';
import { RunOn } from './RunOn';

const MAX_HISTORY = 100;

interface Props {
  tab: Tab;
  source: SourceInfo;
  /** The columns of `tsfile_table`. */
  fields: readonly Field[];
  error: ErrorRecord | undefined;
  /** Present while the query runs. */
  cancel?(): void;
}

function remember(text: string): void {
  if (mentionsPassword(text)) return;
  useApp.setState(({ history }) => ({
    history: [text, ...history.filter((old) => old !== text)].slice(0, MAX_HISTORY),
  }));
}

/** What the editor completes. A server's own SQL knows nothing of `tsfile_table` or of other tabs. */
function listNames(tab: Tab, source: SourceInfo, fields: readonly Field[], serverSql: boolean): Name[] {
  const { tabs } = useApp.getState();
  const tabNames = sqlNames(tabs);
  const others = tabs
    .filter(({ id }) => id !== tab.id)
    .map((other) => ({ name: tabNames.get(other.id)!, detail: t('otherTab', { name: titleOf(other.source) }) }));
  const tables = [...(serverSql ? [] : ['tsfile_table']), ...source.tables].map((name) => ({
    name,
    detail: t('table'),
  }));
  return [...tables, ...(serverSql ? [] : others), ...fields.map(({ name, type }) => ({ name, detail: type }))];
}

function RunButton({ canRun, run, cancel }: { canRun: boolean; run(): void; cancel?(): void }): ReactNode {
  return cancel ? (
    <button className="button grow" onClick={cancel}>
      <Square />
      {t('stop')}
    </button>
  ) : (
    <button className="button primary grow" title={shortcutLabel('Mod+Enter')} disabled={!canRun} onClick={run}>
      <Play />
      {t('run')}
    </button>
  );
}

export default function SqlBox({ tab, source, fields, error, cancel }: Props): ReactNode {
  const link = linkOf(tab);
  const host = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView>(undefined);
  const history = useApp((state) => state.history);
  const [spark, setSpark] = useState(tab.sql?.spark);
  const serverSql = Boolean(kindNamed(source.kind).ownSql) && !spark;

  const names = useEffectEvent(() => listNames(tab, source, fields, serverSql));
  const create = useEffectEvent(() => {
    const example = serverSql ? 'show timeseries' : 'select count(*) from tsfile_table';
    const onChange = (sqlText: string): void => updateTab(tab.id, { sqlText });
    const sources: CompletionSource[] = [(context) => completeNames(context, names()), completeKeywords];
    const extensions = editorExtensions({ label: 'SQL', example, sources, onChange });
    return new EditorView({ parent: host.current!, doc: tab.sqlText, extensions });
  });
  useEffect(() => {
    const made = create();
    editor.current = made;
    made.focus();
    return () => made.destroy();
  }, []);

  // A position is in the text that was run, so it means nothing once that is edited.
  const fault = tab.sqlText === tab.sql?.text ? error : undefined;
  useEffect(() => markFault(editor.current!, fault), [fault]);

  function run(): void {
    const text = editor.current!.state.doc.toString();
    if (!text.trim()) return;
    remember(text);
    // The list of completions would cover the result's chips.
    closeCompletion(editor.current!);
    link.place.time = undefined;
    link.place.leftPx = 0;
    const { tabs } = useApp.getState();
    const tableNames = serverSql ? {} : { ownName: sqlNames(tabs).get(tab.id), joins: joinsOf(text, tab, tabs) };
    updateTab(tab.id, {
      sql: { text, ...tableNames, spark, run: Date.now() },
      chartedColumns: undefined,
    });
  }
  useAction(link, 'run', run);
  useAction(link, 'editor', () => editor.current?.focus());

  function recall(insert: string): void {
    const view = editor.current!;
    view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert }, selection: { anchor: insert.length } });
    view.focus();
  }
  const past = history.map((text) => ({ label: text.replace(/\s+/g, ' ').slice(0, 200), run: () => recall(text) }));

  const hasFilters = isRefined((tab.sql ? tab.beneathResult : tab) ?? {});
  const filtersNote = t(hasFilters ? 'sqlKeepsFilters' : 'sqlIgnoresFilters');
  const isInTables = source.models.includes('table') || tab.selection.table !== undefined;
  const ticksNote = leavesSeriesOut(tab, source) ? `${t('sqlReadsOnlyTicked')} ` : '';
  const scope = serverSql
    ? `${t(isInTables ? 'sqlRunsInTables' : 'sqlRunsInTree')} ${t('sqlReadsServer')} ${filtersNote}`
    : `${ticksNote}${filtersNote} ${t('sqlReadsSelection')}`;

  return (
    <section className="sql" aria-label={t('sqlBox')}>
      <div className="sql-text">
        <div ref={host} className="sql-editor" />
        <p className="sql-scope clip" title={scope}>
          {scope}
        </p>
      </div>
      <div className="sql-buttons">
        <div className="row">
          <RunButton canRun={Boolean(tab.sqlText?.trim())} run={run} cancel={cancel} />
          <Tool
            icon={History}
            label={t('history')}
            disabled={!past.length}
            onClick={(event) => showMenu(event, past)}
          />
        </div>
        <RunOn value={spark} onChange={setSpark} />
      </div>
    </section>
  );
}
