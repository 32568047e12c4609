import { readFileSync, renameSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { lacks } from '../test/support/requirements';
import { QUICK_START, startSpark } from '../test/support/spark.mjs';
import { expect, SAMPLE, test, tidescope } from './support/app';

test('runs a query and an export on Spark, with a token', async ({ launch, folder }) => {
  test.skip(lacks('java', 'python'));
  // The first run on a machine downloads Spark.
  test.setTimeout(900_000);
  const patiently = { timeout: 180_000 };
  const module = path.join(folder, 'module');
  symlinkSync(path.resolve('resources/spark'), module);
  const starting = startSpark({
    env: { ...QUICK_START, TIDESCOPE_MODULE: module, SPARK_CONNECT_AUTHENTICATE_TOKEN: 'sesame' },
  });
  const app = await launch();
  await app.open(SAMPLE);
  await app.typeSql('select count(*), max(`root.plant.boiler.pressure`), typeof(1Y) from tsfile_table');
  const spark = await starting;
  try {
    await app.page.getByRole('combobox', { name: 'Run on' }).selectOption({ label: 'A Spark cluster…' });
    await app.fill({ Port: spark.port, Token: 'sesame' });
    await app.button('Test').click();
    await expect(app.dialog).toContainText('Connected', patiently);
    renameSync(module, `${module}.away`);
    await app.button('Test').click();
    await expect(app.dialog).toContainText('lacks the module pyspark_tidescope', patiently);
    renameSync(`${module}.away`, module);
    await app.button('Apply').click();
    await app.button('Run').click();
    await expect(app.cells(0)).toHaveText(['10080', '75.42', 'tinyint'], patiently);

    await app.button('Remove Query result').click();
    const target = path.join(folder, 'copy.csv');
    const calls = path.join(folder, 'calls');
    spark.intercept(`echo "$@" >>${calls}`);
    await app.exportTo(target, { 'Run on': spark.address });
    expect(readFileSync(calls, 'utf8')).toContain('--spark-step=read');
    expect(tidescope('query', target, '--format', 'csv')).toBe(tidescope('query', SAMPLE, '--format', 'csv'));
  } finally {
    spark.stop();
  }
});
