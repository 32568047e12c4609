// Workspace files, and layouts that go from one source to another.
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { expect, SAMPLE, test } from './support/app';
import type { App } from './support/app';

const legend = (app: App) => app.page.getByRole('list', { name: 'Charted series' });
const tabs = (app: App) => app.page.getByRole('tab');

async function openRun(app: App, file: string, columns: string, firstValue: number): Promise<void> {
  const lines = [0, 1, 2].map((row) => `2024-01-0${firstValue} 00:00:0${row},${firstValue + row},0`);
  writeFileSync(file, [`time,${columns}`, ...lines, ''].join('\n'));
  await app.open(file);
  await app.button('Open', app.dialog).click();
  await app.expectRows(3);
}

test('saves a workspace, opens it elsewhere, and applies its layout to other files', async ({ app, folder }) => {
  const at = (...parts: string[]) => path.join(folder, ...parts);
  mkdirSync(at('before'));
  await openRun(app, at('before', 'run1.csv'), 'flow,speed', 1);
  await app.form('Wide');
  await app.tick('speed');
  await app.header('root.run1.flow').click();
  await app.choose('Sort descending');
  await app.typeBound('From', '2024-01-01 00:00:01');
  await app.expectRows(2);
  await app.answerFileDialog(at('before', 'runs'));
  await app.command('save workspace');
  await expect(app.page.getByText('The workspace was saved as runs.tidescope.')).toBeVisible();
  await app.reset();

  cpSync(at('before'), at('after'), { recursive: true });
  writeFileSync(at('before', 'run1.csv'), '');
  await app.answerFileDialog(at('after', 'runs.tidescope'));
  for (let time = 0; time < 2; time++) {
    await app.command('open workspace');
    await app.expectRows(2);
  }
  await expect(tabs(app)).toHaveText(['run1.csv']);
  await expect(app.grid.getByRole('columnheader')).toHaveCount(2);
  await app.reset();

  async function applyLayout(): Promise<void> {
    await app.command('apply a layout');
    await app.button('From a workspace…').click();
    await expect(app.dialog.getByLabel('Layout of')).toContainText('run1.csv in runs.tidescope');
    await app.expectAccessible();
    await app.button('Apply', app.dialog).press('Enter');
  }
  await openRun(app, at('run2.csv'), 'flow,speed', 5);
  await applyLayout();
  await expect(tabs(app)).toHaveText(['run2.csv', 'run2.csv']);
  await expect(app.grid.getByRole('columnheader')).toHaveText([/time/i, /flow/]);
  await app.expectRows(3);
  await expect(app.cells(0).last()).toHaveText('7');
  await expect(legend(app)).toContainText('flow');
  await expect(legend(app)).not.toContainText('speed');

  const workspace = JSON.parse(readFileSync(at('after', 'runs.tidescope'), 'utf8'));
  workspace.tabs[0].charted = ['root\0run1\0flow'];
  writeFileSync(at('after', 'runs.tidescope'), JSON.stringify(workspace));
  await openRun(app, at('run3.csv'), 'level,speed', 6);
  await applyLayout();
  await expect(
    app.page.getByText('run3.csv lacks 1 of the series that the layout names: root.run3.flow'),
  ).toBeVisible();
});

test('contacts no server of a workspace before the user agrees', async ({ app, folder }) => {
  let calls = 0;
  const server = createServer((socket) => {
    calls++;
    socket.destroy();
  });
  await new Promise<void>((listening) => server.listen(0, '127.0.0.1', listening));
  const address = `iotdb://root@127.0.0.1:${(server.address() as AddressInfo).port}`;
  const file = path.join(folder, 'theirs.tidescope');
  const saved = [address, SAMPLE].map((location) => ({ source: { locations: [location] }, selection: {} }));
  writeFileSync(file, JSON.stringify({ format: 'tidescope-workspace', version: 1, activeTab: 0, tabs: saved }));
  async function openAnd(button: string): Promise<void> {
    await app.menu('openLocation');
    await app.enter(file);
    await expect(app.dialog).toContainText(address);
    await app.expectAccessible();
    await app.button(button, app.dialog).click();
    await expect(app.page.getByRole('dialog', { name: 'Contact these servers?' })).toHaveCount(0);
  }
  try {
    await openAnd('Cancel');
    await expect(tabs(app)).toHaveCount(0);
    await openAnd('Open the other tabs only');
    await expect(app.cells(0).first()).toBeVisible();
    await expect(tabs(app)).toHaveText(['plant.tsfile']);
    expect(calls).toBe(0);
    await openAnd('Connect and open');
    await expect.poll(() => calls).toBeGreaterThan(0);
  } finally {
    server.close();
  }
});
