// The page's calls that only reach the operating system: menus, file dialogs and the clipboard.
import electron, { clipboard, Menu, nativeImage, shell } from 'electron';
import type { MenuItemConstructorOptions, NativeImage } from 'electron';
import { existsSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import type { DesktopCalls, MenuEntry } from '../core/model/desktop';
import type { FileDialogs } from './file-dialogs';
import { resolveLocation } from './locations';
import { outcomeOf, readWorkspace, writeWorkspace } from './workspace-file';

export type Handlers = {
  [Name in keyof DesktopCalls]: (
    ...args: Parameters<DesktopCalls[Name]>
  ) => ReturnType<DesktopCalls[Name]> | Promise<ReturnType<DesktopCalls[Name]>>;
};

type NativeCall =
  | 'setMenu'
  | 'chooseToOpen'
  | 'chooseToSave'
  | 'savePicture'
  | 'saveWorkspace'
  | 'readWorkspace'
  | 'resolveLocation'
  | 'pathExists'
  | 'showInFolder'
  | 'copyPicture'
  | 'copyText';

async function copyPicture(png: Uint8Array): Promise<void> {
  const bytes = Buffer.from(png);
  // The fallback Electron has the older clipboard. It has no ClipboardItem, so importing that by name would stop it.
  const older = clipboard as { writeImage?(image: NativeImage): void };
  if (older.writeImage) older.writeImage(nativeImage.createFromBuffer(bytes));
  else await clipboard.write([new electron.ClipboardItem({ 'image/png': new Blob([bytes], { type: 'image/png' }) })]);
}

export function nativeHandlers(dialogs: FileDialogs, onCommand: (id: string) => void): Pick<Handlers, NativeCall> {
  const menuItem = ({ id, role, submenu, ...rest }: MenuEntry): MenuItemConstructorOptions => ({
    ...rest,
    ...(role && { role: role as MenuItemConstructorOptions['role'] }),
    ...(submenu && { submenu: submenu.map(menuItem) }),
    // The page handles its own shortcuts; the menu only shows them.
    ...(id && { id, registerAccelerator: false, click: () => onCommand(id) }),
  });
  return {
    setMenu: (menus) => Menu.setApplicationMenu(Menu.buildFromTemplate(menus.map(menuItem))),
    chooseToOpen: (what, filters) => dialogs.chooseToOpen(what, filters),
    chooseToSave: (suggestion, filters) => dialogs.chooseToSave(suggestion, filters),
    async savePicture(suggestion, bytes) {
      const extension = path.extname(suggestion).slice(1);
      const file = await dialogs.chooseToSave(suggestion, [{ name: extension.toUpperCase(), extensions: [extension] }]);
      if (file) await writeFile(file, bytes);
    },
    async saveWorkspace(suggestion, filters, workspace) {
      const file = await dialogs.chooseToSave(suggestion, filters);
      return file ? outcomeOf(writeWorkspace(file, workspace)) : { result: undefined };
    },
    readWorkspace: (file) => outcomeOf(readWorkspace(file)),
    resolveLocation: (location) => resolveLocation(location, process.cwd()),
    pathExists: (file) => existsSync(resolveLocation(file, process.cwd())),
    showInFolder: (file) => shell.showItemInFolder(file),
    copyPicture,
    copyText: (text) => clipboard.writeText(text),
  };
}
