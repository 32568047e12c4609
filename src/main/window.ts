import { app, BrowserWindow, nativeTheme, screen, session } from 'electron';
import path from 'node:path';
import type { Settings } from '../core/model/desktop';

type Placement = NonNullable<Settings['window']>;

/** The monitor that the window was on may be gone. */
function isOnScreen(placement: Placement): boolean {
  const area = screen.getDisplayMatching(placement).workArea;
  const { x, y, width } = placement;
  return (
    x + width > area.x + 100 && x < area.x + area.width - 100 && y >= area.y - 20 && y < area.y + area.height - 100
  );
}

function firstSize(): { width: number; height: number } {
  const { width, height } = screen.getPrimaryDisplay().workAreaSize;
  return { width: Math.min(1440, width), height: Math.min(900, height) };
}

export function createWindow(placement: Placement | undefined): BrowserWindow {
  const window = new BrowserWindow({
    ...(placement && isOnScreen(placement) ? placement : firstSize()),
    minWidth: 900,
    minHeight: 560,
    title: 'Tidescope',
    icon: path.join(app.getAppPath(), 'resources/icon.png'),
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#14181d' : '#ffffff',
    webPreferences: {
      preload: path.join(app.getAppPath(), 'out/preload/preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      spellcheck: false,
    },
  });
  if (placement?.maximized) window.maximize();
  window.webContents.on('will-navigate', (event) => event.preventDefault());
  // The page is reloaded only once. One that always dies would otherwise be reloaded for ever.
  window.webContents.once('render-process-gone', () => window.isDestroyed() || window.reload());
  window.webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  session.defaultSession.setPermissionRequestHandler((_page, _permission, answer) => answer(false));
  // Otherwise Chromium fetches a dictionary from the internet.
  session.defaultSession.setSpellCheckerLanguages([]);
  void window.loadFile(path.join(app.getAppPath(), 'out/renderer/index.html'));
  return window;
}

export const placementOf = (window: BrowserWindow): Placement => ({
  ...window.getNormalBounds(),
  maximized: window.isMaximized(),
});
