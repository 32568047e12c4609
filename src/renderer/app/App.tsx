import { X } from 'lucide-react';
import { useEffect, useState } from 'react';
import type { CSSProperties, DragEvent, ReactNode } from 'react';
import { desktop } from '../desktop';
import { JobCard } from '../export/JobCard';
import { guardClosing, useJobs } from '../export/jobs';
import { openLocations } from '../sources/open';
import { StartPage } from '../sources/StartPage';
import { activeTab, useApp } from '../state/store';
import { titleOf } from '../state/tab';
import { dismissToast, useToasts } from '../state/toasts';
import { t } from '../text/text';
import { Message, Tool } from '../ui/controls';
import { Overlays } from '../ui/overlays';
import { FaultBoundary } from '../ui/panels';
import { Workspace } from '../workspace/Workspace';
import { runMouseButton, runShortcut } from './commands';
import { TabStrip } from './TabStrip';

function Corner(): ReactNode {
  return (
    <aside className="corner" aria-label={t('notices')}>
      {useToasts().map(({ level, message }) => (
        <Message
          key={message}
          level={level}
          actions={<Tool icon={X} label={t('dismiss')} onClick={() => dismissToast(message)} />}
        >
          {message}
        </Message>
      ))}
      {useJobs().map((job) => (
        <JobCard key={job.id} job={job} />
      ))}
    </aside>
  );
}

const hasFiles = (event: DragEvent): boolean => event.dataTransfer.types.includes('Files');

export function App(): ReactNode {
  const state = useApp();
  const active = activeTab(state);
  const [dropping, setDropping] = useState(false);
  // A restored tab opens when it is first shown. From then on it stays, so that its query and its place survive.
  const [visited, setVisited] = useState<number[]>([]);
  if (active && !visited.includes(active.id)) setVisited([...visited, active.id]);

  const title = active ? `${titleOf(active.source)} – Tidescope` : 'Tidescope';
  useEffect(() => {
    document.title = title;
  }, [title]);
  useEffect(() => {
    addEventListener('keydown', runShortcut, { capture: true });
    addEventListener('mouseup', runMouseButton);
    addEventListener('beforeunload', guardClosing);
  }, []);

  function onDrag(event: DragEvent): void {
    if (!hasFiles(event)) return;
    event.preventDefault();
    setDropping(event.type === 'dragover');
    if (event.type === 'drop')
      void openLocations([...event.dataTransfer.files].map((file) => desktop.pathOf(file)).filter(Boolean));
  }

  return (
    <div
      className="app"
      style={{ '--sidebar': `${state.sidebarPx}px` } as CSSProperties}
      onDragOver={onDrag}
      onDrop={onDrag}
      onDragLeave={(event) => !event.relatedTarget && setDropping(false)}
    >
      <TabStrip />
      <main>
        {!active && <StartPage />}
        {state.tabs
          .filter(({ id }) => visited.includes(id))
          .map((tab) => (
            <div
              key={tab.id}
              className={`workspace ${tab === active ? '' : 'covered'}`}
              role="tabpanel"
              aria-labelledby={`tab-${tab.id}`}
            >
              <FaultBoundary>
                <Workspace tab={tab} />
              </FaultBoundary>
            </div>
          ))}
      </main>
      <Corner />
      {dropping && <div className="drop-target">{t('dropToOpen')}</div>}
      <Overlays />
    </div>
  );
}
