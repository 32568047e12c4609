// The frame of every tool. It is declared among the chart's marks, and shown below the chart, in place of the rows.
import { Copy, X } from 'lucide-react';
import { useEffect, useRef, useState } from 'react';
import type { ReactNode } from 'react';
import { createPortal } from 'react-dom';
import type { Method } from '../../core/model/protocol';
import type { Notice } from '../../core/model/task';
import { desktop } from '../desktop';
import type { Answer } from '../engine/use-request';
import type { Tab } from '../state/tab';
import { reportError, toast } from '../state/toasts';
import { t } from '../text/text';
import { Message, Tool } from '../ui/controls';
import { useWording } from '../ui/message-context';
import { Failure, Working } from '../ui/panels';
import { closeTool, TOOL_NAMES, useTabToFocus } from './state';

interface Props<M extends Method> {
  tab: Tab;
  answer?: Answer<M> & { notices: Notice[] };
  controls?: ReactNode;
  /** The answer as a header and rows, for the clipboard. */
  table?(): string[][];
  /** How the figures are defined, and what was left out of them. */
  note?: ReactNode;
  warnings?: (string | false | undefined)[];
  children: ReactNode;
}

async function copyTable(rows: string[][]): Promise<void> {
  const lines = rows.map((cells) => cells.map((cell) => cell.replace(/[\t\r\n"]/g, ' ')).join('\t'));
  await desktop.call('copyText', lines.join('\n'));
  toast('info', t('copiedCells', { n: (rows.length - 1) * rows[0].length }));
}

function Frame<M extends Method>({ tab, answer, controls, table, note, warnings = [], children }: Props<M>): ReactNode {
  const frame = useRef<HTMLElement>(null);
  const wantsFocus = useTabToFocus() === tab.id;
  const word = useWording();
  useEffect(() => {
    if (!wantsFocus) return;
    (frame.current!.querySelector<HTMLElement>('[data-first-field]') ?? frame.current!).focus();
    useTabToFocus.setState(undefined, true);
  }, [wantsFocus]);
  const name = t(TOOL_NAMES[tab.chartTools!.open!]);
  const losses = (answer?.notices ?? []).filter(({ level }) => level === 'loss');
  const allWarnings = [losses.length > 0 && t('toolMetDamage', { reason: word(losses[0].data) }), ...warnings];
  return (
    <section
      ref={frame}
      className="chart-tool"
      aria-label={name}
      aria-busy={answer?.loading}
      tabIndex={-1}
      onKeyDown={({ key }) => key === 'Escape' && closeTool(tab)}
      onContextMenu={(event) => event.stopPropagation()}
    >
      <div className="tool-head">
        <div className="tool-controls">
          <h2>{name}</h2>
          {controls}
        </div>
        {table && (
          <Tool
            icon={Copy}
            label={t('copyTable')}
            disabled={!answer?.reply}
            onClick={() => void copyTable(table()).catch(reportError)}
          />
        )}
        <Tool icon={X} label={t('closeTool')} onClick={() => closeTool(tab)} />
      </div>
      {answer?.error ? (
        <Failure error={answer.error} retry={answer.retry} />
      ) : (
        <>
          {allWarnings.filter(Boolean).map((warning, at) => (
            <Message key={at} level="warning">
              {warning}
            </Message>
          ))}
          <div className={`tool-body ${answer?.loading ? 'stale' : ''}`}>{children}</div>
          <div className="tool-note selectable">
            {answer?.loading ? (
              <Working label={t('calculating')} progress={answer.progress} cancel={answer.cancel} />
            ) : (
              note
            )}
          </div>
        </>
      )}
    </section>
  );
}

export function ToolPanel<M extends Method>(props: Props<M>): ReactNode {
  const [anchor, setAnchor] = useState<HTMLElement | null>(null);
  const pane = anchor?.closest('.pane-body');
  return (
    <>
      <span ref={setAnchor} hidden />
      {pane && createPortal(<Frame {...props} />, pane)}
    </>
  );
}
