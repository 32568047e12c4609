import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import http2 from 'node:http2';
import path from 'node:path';
import { expect, test } from './support/app';

test("Spark is sent its own token, and never a database's password", async ({ launch }) => {
  const seen = [];
  const server = http2.createServer().on('stream', (stream, headers) => {
    seen.push(headers.authorization);
    stream.on('error', () => {});
    stream.respond({ 'content-type': 'application/grpc', 'grpc-status': 12 }, { endStream: true });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  try {
    for (const token of [undefined, 'sesame']) {
      const app = await launch([], {
        TIDESCOPE_PASSWORD: 'of the database',
        ...(token && { TIDESCOPE_SPARK_TOKEN: token }),
      });
      await app.fillConnection('Spark', { Port: server.address().port });
      await app.button('Test').click();
      await expect(app.dialog.getByRole('alert')).toBeVisible();
      await app.electron.close();
      expect([...new Set(seen.splice(0))]).toEqual([token && `Bearer ${token}`]);
    }
  } finally {
    server.close();
  }
});

test('a password in a mistyped address reaches no tab, message or setting', async ({ launch, folder }) => {
  const app = await launch(['--', 'iotbd://root:sesame@host', 'iotdb:/root:sesame@host']);
  await expect(app.page.getByText('iotbd:// is not a kind of address')).toBeVisible();
  await expect(app.page.getByText('looks like an address with a password')).toBeVisible();
  await expect(app.page.locator('.tab-close')).toHaveCount(0);
  expect(await app.page.content()).not.toContain('sesame');
  await app.electron.close();
  expect(readFileSync(path.join(folder, 'profile/settings.json'), 'utf8')).not.toContain('sesame');
});

test('a pasted address fills the form, with its TLS and its secret', async ({ app }) => {
  await app.fillConnection('DolphinDB', { TLS: true });
  await expect(app.dialog.getByLabel('Certificate authority')).toBeVisible();
  await app.fill({ Host: 'sc://127.0.0.1:443/;token=sesame;use_ssl=true' });
  await expect(app.dialog.getByRole('radio', { name: 'Spark' })).toBeChecked();
  await expect(app.dialog.getByLabel('TLS')).toBeChecked();
  await expect(app.dialog.getByLabel('Token', { exact: true })).toHaveValue('sesame');
});
