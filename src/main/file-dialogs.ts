// The system's dialogs for choosing files.
import { dialog } from 'electron';
import type { BrowserWindow } from 'electron';
import path from 'node:path';
import type { FileFilter } from '../core/model/desktop';
import { schemeOf } from '../core/model/kinds';
import type { SourceRef } from '../core/model/selection';

/** Each dialog starts where the last one ended. From Electron 43 on, it would otherwise always start in Downloads. */
export class FileDialogs {
  private folder: string | undefined;

  /** The first dialog starts beside the latest local source of `recent`. */
  constructor(
    private readonly window: BrowserWindow,
    recent: readonly SourceRef[],
  ) {
    this.remember(recent.map(({ locations }) => locations[0]).find((location) => location && !schemeOf(location)));
  }

  private remember(chosen: string | undefined): void {
    if (chosen) this.folder = path.dirname(chosen);
  }

  async chooseToOpen(what: 'files' | 'folder', filters: FileFilter[]): Promise<string[]> {
    const { filePaths } = await dialog.showOpenDialog(this.window, {
      ...(this.folder && { defaultPath: this.folder }),
      filters,
      properties: [what === 'files' ? 'openFile' : 'openDirectory', 'multiSelections'],
    });
    this.remember(filePaths[0]);
    return filePaths;
  }

  /** `suggestion` is a name or a whole path. */
  async chooseToSave(suggestion: string, filters: FileFilter[]): Promise<string | undefined> {
    const { filePath } = await dialog.showSaveDialog(this.window, {
      defaultPath: this.folder ? path.resolve(this.folder, suggestion) : suggestion,
      filters,
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    });
    this.remember(filePath);
    return filePath || undefined;
  }
}
