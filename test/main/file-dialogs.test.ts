import path from 'node:path';
import { expect, it, vi } from 'vitest';
import { FileDialogs } from '../../src/main/file-dialogs';

const dialog = vi.hoisted(() => ({ showOpenDialog: vi.fn(), showSaveDialog: vi.fn() }));
vi.mock('electron', () => ({ dialog }));

it('starts each dialog in the folder that was used last', async () => {
  const [recent, chosen, other] = ['/recent', '/chosen', '/other/c.csv'].map((place) => path.resolve(place));
  const sources = ['hdfs://host/a', path.join(recent, 'a.csv')].map((location) => ({ locations: [location] }));
  const dialogs = new FileDialogs(undefined as never, sources);
  dialog.showOpenDialog.mockResolvedValueOnce({ filePaths: [] });
  dialog.showOpenDialog.mockResolvedValueOnce({ filePaths: [path.join(chosen, 'b.csv')] });
  dialog.showSaveDialog.mockResolvedValue({ filePath: '' });
  await dialogs.chooseToOpen('files', []);
  await dialogs.chooseToOpen('files', []);
  await dialogs.chooseToSave('chart.png', []);
  await dialogs.chooseToSave(other, []);
  const calls = [...dialog.showOpenDialog.mock.calls, ...dialog.showSaveDialog.mock.calls];
  expect(calls.map(([, { defaultPath }]) => defaultPath)).toEqual([
    recent,
    recent,
    path.join(chosen, 'chart.png'),
    other,
  ]);
});
