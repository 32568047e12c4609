// The frame of a summary or a comparison. It stays while the rows are shown, so that coming back finds it as it was.
import { ArrowLeft } from 'lucide-react';
import { useEffect, useRef } from 'react';
import type { ReactNode } from 'react';
import { linkOf } from '../state/link';
import { updateTab } from '../state/store';
import type { Tab } from '../state/tab';
import { t } from '../text/text';
import { Tool } from '../ui/controls';

interface Props {
  tab: Tab;
  name: 'summary' | 'comparison';
  /** The rest of the toolbar. */
  tools: ReactNode;
  children: ReactNode;
}

export function Panel({ tab, name, tools, children }: Props): ReactNode {
  const frame = useRef<HTMLElement>(null);
  const isShown = tab.panel === name;
  useEffect(() => {
    if (isShown) (frame.current!.querySelector<HTMLElement>('[role=grid]') ?? frame.current!).focus();
  }, [isShown]);
  function leave(): void {
    updateTab(tab.id, { panel: undefined });
    // The grid can take the focus only once it is uncovered.
    setTimeout(() => linkOf(tab).actions.grid?.());
  }
  return (
    <section
      ref={frame}
      className={`pane analysis ${isShown ? '' : 'covered'}`}
      aria-label={t(name)}
      tabIndex={-1}
      onKeyDown={({ key }) => key === 'Escape' && leave()}
    >
      <div className="toolbar">
        <Tool icon={ArrowLeft} label={t('backToData')} spelled onClick={leave} />
        <h2>{t(name)}</h2>
        {tools}
      </div>
      {children}
    </section>
  );
}
