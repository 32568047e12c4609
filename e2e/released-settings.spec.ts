// The window starts from the settings and passwords that release 0.1.0 saved, and shows what that release showed.
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { Double } from '../test/dolphindb/double';
import { expect, project, SAMPLE, test } from './support/app';

const released = (...parts) => project('test/fixtures/release', ...parts);

/** Puts the profile and the files that it names in `folder`, and points its connection at `port`. */
function restoreProfile(folder, port) {
  copyFileSync(SAMPLE, path.join(folder, 'plant.tsfile'));
  for (const name of ['ambiguous.csv', 'devices.csv']) copyFileSync(released('inputs', name), path.join(folder, name));
  mkdirSync(path.join(folder, 'profile'));
  for (const name of ['settings.json', 'secrets.json']) {
    const text = readFileSync(released('profile', name), 'utf8')
      .replace(/"\/data\/([^"]+)"/g, (_, file) => JSON.stringify(path.join(folder, file)))
      .replace(/127\.0\.0\.1:\d+/g, `127.0.0.1:${port}`);
    writeFileSync(path.join(folder, 'profile', name), text);
  }
}

test('opens the tabs, picks, filters, sort, connection and password of the release', async ({ launch, folder }) => {
  test.skip(process.platform !== 'linux', 'The saved password can be decrypted on Linux only.');
  const server = await Double.start();
  try {
    restoreProfile(folder, server.port);
    const app = await launch();
    const tabs = app.page.getByRole('tab');
    await expect(tabs).toHaveText(['plant.tsfile', 'ambiguous.csv', 'devices.csv']);
    await app.page.waitForFunction(() => matchMedia('(prefers-color-scheme: dark)').matches);
    await expect(app.node('boiler')).toHaveAttribute('aria-checked', 'false');
    await expect(app.page.getByRole('textbox', { name: 'SQL' })).toHaveText('select count(*) as n from tsfile_table');

    await tabs.nth(1).click();
    await expect(app.header('root.works.kiln.v')).toBeVisible();
    await expect(app.cells(0)).toHaveText(['2024-02-01 00:00:00.000', '1']);

    await tabs.nth(2).click();
    await expect(app.page.getByRole('radio', { name: 'Narrow' })).toBeChecked();
    await expect(app.node('valve')).toHaveAttribute('aria-checked', 'false');
    await expect(app.header('rpm')).toHaveAttribute('aria-sort', 'descending');
    await app.expectRows(2);
    await expect(app.cells(0)).toHaveText([/\.003$/, 'root.p.pump', '910', 'stop', /.*/]);

    await app.inMain(({ safeStorage }) => safeStorage.setUsePlainTextEncryption(true));
    await app.menu('startPage');
    await app.page
      .getByRole('region', { name: 'Saved connections' })
      .getByRole('button', { name: /^Line 4/ })
      .click();
    await expect(app.page.getByText('Tick series on the left')).toBeVisible();
  } finally {
    await server.stop();
  }
});
