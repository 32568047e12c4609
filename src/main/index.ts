import { app, ipcMain, Menu, nativeTheme, safeStorage } from 'electron';
import type { DesktopEvent } from '../core/model/desktop';
import { secretFromEnvironment } from '../core/model/secrets';
import { unpackedFile } from './app-files';
import { Engines } from './engines';
import { FileDialogs } from './file-dialogs';
import { locationsOf } from './locations';
import { nativeHandlers } from './native';
import type { Handlers } from './native';
import { runCommandLine } from './packaged-cli';
import { Secrets } from './secrets';
import { loadSettings, redactSettings, saveSettings } from './settings';
import { createWindow, placementOf } from './window';

const SAVE_DELAY_MS = 500;

/** Sources wait here until the page has started. */
const waiting = locationsOf(process.argv, process.cwd(), app.getAppPath());
let open = (locations: string[]): void => void waiting.push(...locations);

function run(): void {
  const settings = loadSettings(app.getPath('userData'));
  const secrets = new Secrets(app.getPath('userData'), safeStorage);
  nativeTheme.themeSource = settings.content.theme;

  const engines = new Engines(
    (address) => secrets.get(address) ?? secretFromEnvironment(address, process.env),
    (engine) => send({ kind: 'engine-exit', engine }),
  );
  const window = createWindow(settings.content.window);
  engines.start('browse');

  function send(event: DesktopEvent): void {
    if (!window.isDestroyed()) window.webContents.send('event', event);
  }

  let saveTimer: NodeJS.Timeout | undefined;
  function save(): void {
    clearTimeout(saveTimer);
    saveSettings(settings);
  }

  const handlers: Handlers = {
    ...nativeHandlers(new FileDialogs(window, settings.content.recent), (id) => send({ kind: 'command', id })),
    start() {
      open = (locations) => {
        if (window.isMinimized()) window.restore();
        window.focus();
        send({ kind: 'open', locations });
      };
      return {
        settings: settings.content,
        problem: settings.problem,
        locations: waiting.splice(0),
        systemLanguage: app.getPreferredSystemLanguages()[0] ?? app.getLocale(),
        version: app.getVersion(),
        sample: unpackedFile('resources/plant.tsfile'),
        home: app.getPath('home'),
      };
    },
    saveSettings(changes) {
      settings.update(redactSettings(changes));
      nativeTheme.themeSource = settings.content.theme;
      clearTimeout(saveTimer);
      saveTimer = setTimeout(save, SAVE_DELAY_MS);
    },
    connectEngine: (kind) => engines.connect(kind, window.webContents),
    hasKeyStore: () => secrets.hasKeyStore(),
    setSecret: (address, secret, remember) => secrets.set(address, secret, remember),
    forgetSecret: (address) => secrets.forget(address),
  };

  ipcMain.handle('call', (event, name: keyof Handlers, args: unknown[]) => {
    if (window.isDestroyed()) return undefined;
    if (event.senderFrame !== window.webContents.mainFrame || !Object.hasOwn(handlers, name))
      throw new Error('Refused.');
    return (handlers[name] as (...args: unknown[]) => unknown)(...args);
  });
  window.on('close', () => settings.update({ window: placementOf(window) }));
  app.on('will-quit', save);
}

/**
 * A second instance hands its sources to the first in Base64. Some versions of Electron damage the data in which a space
 * meets a zero byte, as it does in a Chinese file name with a space.
 */
const encodeLocations = (locations: string[]): string => Buffer.from(JSON.stringify(locations)).toString('base64');
const decodeLocations = (text: string): string[] => JSON.parse(Buffer.from(text, 'base64').toString()) as string[];

if (app.commandLine.hasSwitch('cli')) await runCommandLine();
else if (app.requestSingleInstanceLock({ encoded: encodeLocations(waiting) })) {
  // The page sends the real menu, in its language.
  Menu.setApplicationMenu(null);
  app.on('second-instance', (_event, _argv, _folder, data) =>
    open(decodeLocations((data as { encoded: string }).encoded)),
  );
  app.on('open-file', (event, file) => {
    event.preventDefault();
    open([file]);
  });
  app.on('window-all-closed', () => app.quit());
  void app.whenReady().then(run);
} else app.quit();
