import { createRoot } from 'react-dom/client';
import { App } from './app/App';
import { runCommand } from './app/commands';
import { showMenus } from './app/menus';
import { desktop } from './desktop';
import { handleEngineExit } from './engine/client';
import { openEach } from './sources/open';
import { restore, useApp } from './state/store';
import { toast } from './state/toasts';
import './styles/index.css';
import { t } from './text/text';

desktop.listen((event) => {
  if (event.kind === 'open') void openEach(event.locations);
  else if (event.kind === 'command') runCommand(event.id);
  else handleEngineExit(event.engine);
});

const startup = await desktop.call('start');
restore(startup);
void openEach(startup.locations);
if (startup.problem) {
  const { kind, file } = startup.problem;
  toast('warning', t(kind === 'damaged' ? 'settingsDamaged' : 'settingsNewer', { file }));
}
createRoot(document.getElementById('root')!).render(<App />);
showMenus();
useApp.subscribe(showMenus);
