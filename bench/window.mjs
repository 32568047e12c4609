// The real window. An action is timed inside the page, from its event to the frame that shows its result.
import { _electron } from '@playwright/test';
import { mkdtempSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { cached } from '../scripts/cache.mjs';
import { electronCommand } from '../scripts/electron.mjs';
import {
  benchFile,
  cost,
  fleetFolder,
  median,
  megabytes,
  percentile,
  report,
  reportRatio,
  ROOT,
  RUNS,
  SCRATCH,
} from './tools.mjs';

const ACTIONS = 40;
const INSTANT_MS = 100;
const FLEET_FILES = 500;
const ENGINES_LIMIT_BYTES = 600e6;
const EMPTY_APP = `const { app, BrowserWindow } = require('electron');
app.whenReady().then(() => new BrowserWindow({ width: 1440, height: 900 }).loadURL('data:text/html,<button>Open</button>'));`;

/** Runs `work` on a fresh window, which is usable once it shows a button. */
async function withApp({ executable, args }, work) {
  const started = performance.now();
  const profile = `--user-data-dir=${mkdtempSync(path.join(SCRATCH, 'profile-'))}`;
  const electron = await _electron.launch({
    executablePath: executable,
    args: [...args, profile],
    env: { ...process.env, LANGUAGE: 'en_US' },
  });
  try {
    const page = await electron.firstWindow();
    await page.waitForFunction(() => document.querySelector('button'));
    const startSeconds = (performance.now() - started) / 1000;
    await page.evaluate(() => {
      const $ = (window.$ = (selector) => document.querySelector(selector));
      window.until = async (isMet) => {
        while (!isMet()) await new Promise(requestAnimationFrame);
        return performance.now();
      };
      window.hasRows = () => $('[role=gridcell]') && !$('[role=gridcell][aria-busy], .rows.stale');
      window.hasChart = () => $('.chart[aria-busy=false] .legend[aria-busy=false]');
    });
    return await work({ electron, page, started, startSeconds });
  } finally {
    await electron.close();
  }
}

/** Returns the seconds until the first rows and until the chart, once the rows have been counted. */
async function open({ electron, page }, file) {
  const shown = page.evaluate(async () => {
    const start = await window.until(() => window.$('[role=tab][aria-selected=true]')?.textContent.includes('.tsfile'));
    const ends = await Promise.all([window.until(window.hasRows), window.until(window.hasChart)]);
    await window.until(() => window.$('[role=grid]').ariaRowCount > 0);
    return ends.map((end) => (end - start) / 1000);
  });
  await electron.evaluate(
    ({ BrowserWindow }, location) =>
      BrowserWindow.getAllWindows()[0].webContents.send('event', { kind: 'open', locations: [location] }),
    file,
  );
  return shown;
}

/** `judged` is the figure that must be under the limit: `median` or `slow`, which is the 95th percentile. */
async function reportLatency(work, page, action, judged) {
  const times = [];
  for (let turn = 0; turn < ACTIONS; turn++) times.push(await page.evaluate(action, turn));
  const figures = { median: Math.round(median(times)), slow: Math.round(percentile(times, 0.95)) };
  report(
    work,
    `median ${figures.median} ms`,
    `95th percentile ${figures.slow} ms`,
    `${figures[judged]} ms`,
    `under ${INSTANT_MS} ms`,
    figures[judged] < INSTANT_MS,
  );
}

async function jump(turn) {
  const { $, until, hasRows } = window;
  const firstRow = () => $('[role=gridcell]').closest('[role=row]').ariaRowIndex;
  const [before, start] = [firstRow(), performance.now()];
  $('[role=grid]').scrollTop = $('[role=grid]').scrollHeight * (((turn + 1) * 0.618034) % 1);
  return (await until(() => firstRow() !== before && hasRows())) - start;
}

/** Ten steps in, then ten out. */
async function zoom(turn) {
  const { $, until, hasChart } = window;
  const [before, start] = [$('.legend').textContent, performance.now()];
  $('.chart [role=img]').dispatchEvent(
    new KeyboardEvent('keydown', { key: turn % 20 < 10 ? '+' : '-', bubbles: true }),
  );
  return (await until(() => $('.legend').textContent !== before && hasChart())) - start;
}

async function tick(turn) {
  const { $, until, hasRows } = window;
  const series = [
    ...document.querySelectorAll('[role=treeitem]:not([aria-expanded]) :is([role=checkbox], [type=checkbox])'),
  ];
  const [before, start] = [$('[role=grid]').ariaColCount, performance.now()];
  series[turn % series.length].click();
  return (await until(() => $('[role=grid]')?.ariaColCount !== before && hasRows())) - start;
}

async function inTurn(subjects, measure) {
  const rounds = [];
  for (let run = 0; run <= RUNS; run++) {
    rounds.push([]);
    for (const subject of subjects) rounds[run].push(await measure(subject));
  }
  // The first round fills the disk's cache.
  return (part) => subjects.map((_, at) => ({ seconds: median(rounds.slice(1).map((round) => round[at][part])) }));
}

/** The sum of the most memory that each engine process has ever held. */
const enginesPeakBytes = (electron) =>
  electron.evaluate(({ app }) =>
    app
      .getAppMetrics()
      .filter(({ name }) => name?.startsWith('Tidescope '))
      .reduce((sum, { memory }) => sum + memory.peakWorkingSetSize * 1024, 0),
  );

/**
 * Starts the app on a source. Returns the seconds until the first rows, until the whole source is open and until its
 * rows are counted, and the engines' peak once they have answered a query too.
 */
function launchOn({ executable, args }, location) {
  return withApp({ executable, args: [...args, location] }, async ({ electron, page, started }) => {
    const secondsUntil = async (isMet) => {
      await page.waitForFunction(isMet, undefined, { timeout: 600_000 });
      return (performance.now() - started) / 1000;
    };
    const firstRows = await secondsUntil(() => window.hasRows());
    const whole = await secondsUntil(() => window.$('.source-card').textContent.includes(' series'));
    const counted = await secondsUntil(() => window.$('[role=grid]').ariaRowCount > 0 && window.hasRows());
    await page.getByRole('button', { name: 'SQL', exact: true }).click();
    await page.getByRole('textbox', { name: 'SQL' }).fill('select count(*) from tsfile_table');
    await page.keyboard.press('ControlOrMeta+Enter');
    await secondsUntil(
      () => window.$('[role=grid]')?.ariaColCount === '1' && window.hasRows() && !window.$('.working'),
    );
    return { seconds: [firstRows, whole, counted], bytes: await enginesPeakBytes(electron) };
  });
}

export async function launch() {
  const ours = await electronCommand(ROOT);
  const sources = [fleetFolder(FLEET_FILES), path.join(ROOT, 'test/fixtures/tsfile/v4-2.4.0-example.tsfile')];
  let peakBytes = 0;
  const launched = await inTurn(sources, async (location) => {
    const { seconds, bytes } = await launchOn(ours, location);
    peakBytes = Math.max(peakBytes, bytes);
    return seconds;
  });
  reportRatio(`Launch to first rows of ${FLEET_FILES} files`, launched(0)[0], 'a tiny file', launched(0)[1], 3);
  for (const [work, [own, tiny]] of [
    ['Launch until all the files are open', launched(1)],
    ['Launch until their rows are counted', launched(2)],
  ])
    console.log(
      `| ${work} | ${cost(own)} | a tiny file: ${cost(tiny)} | ${(own.seconds / tiny.seconds).toFixed(2)} | | |`,
    );
  const [peak, limit] = [peakBytes, ENGINES_LIMIT_BYTES].map(megabytes);
  report('Memory of all engines, with a query', peak, '', peak, `at most ${limit}`, peakBytes <= ENGINES_LIMIT_BYTES);
}

export async function actions() {
  const ours = await electronCommand(ROOT);
  await withApp(ours, async (app) => {
    const { page } = app;
    await open(app, benchFile('table', 10));
    await reportLatency('Jump to any of 100 million rows', page, jump, 'median');
    await page.locator('.chart-toggle[aria-pressed=false]').first().click();
    await page.waitForFunction(() => window.hasChart() && window.$('.legend').children.length === 4);
    await reportLatency('Zoom a chart of 4 series of 5 million points', page, zoom, 'slow');
  });
  await withApp(ours, async (app) => {
    const { page } = app;
    await open(app, benchFile('many'));
    await page.getByRole('button', { name: 'All', exact: true }).click();
    await page.waitForFunction(() => window.$('[role=grid]')?.ariaColCount === '20001' && window.hasRows());
    await page.getByRole('searchbox').fill('d0.s1');
    await page.getByRole('treeitem', { name: 'root.plant.d0.s19' }).waitFor();
    await reportLatency('Tick a series among 20,000', page, tick, 'slow');
  });
}

export async function desktop() {
  const ours = await electronCommand(ROOT);
  const empty = await electronCommand(
    cached('bench-empty-app', (folder) => {
      writeFileSync(path.join(folder, 'package.json'), '{"name":"empty","main":"main.js"}');
      writeFileSync(path.join(folder, 'main.js'), EMPTY_APP);
    }),
    ROOT,
  );
  const [start, emptyStart] = (
    await inTurn([ours, empty], (command) => withApp(command, ({ startSeconds }) => [startSeconds]))
  )(0);
  reportRatio('Start to a usable window', start, 'empty Electron', emptyStart, 1.5);

  const files = [benchFile('table', 10), benchFile('table')];
  const opened = await inTurn(files, (file) => withApp(ours, (app) => open(app, file)));
  reportRatio('Open to first rows at 10 times the rows', opened(0)[0], '1 times', opened(0)[1], 1.5);
  reportRatio('The whole-range chart at 10 times the rows', opened(1)[0], '1 times', opened(1)[1], 3);
}
