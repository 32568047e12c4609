// The real window. An action is timed inside the page, from its event to the frame that shows its result.
import { _electron } from '@playwright/test';
import { mkdtempSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { cached } from '../scripts/cache.mjs';
import { electronCommand } from '../scripts/electron.mjs';
import { benchFile, median, percentile, report, reportRatio, ROOT, RUNS, SCRATCH } from './tools.mjs';

const ACTIONS = 40;
const INSTANT_MS = 100;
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
    return await work({ electron, page, startSeconds });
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

async function reportLatency(work, page, action) {
  const times = [];
  for (let turn = 0; turn < ACTIONS; turn++) times.push(await page.evaluate(action, turn));
  const [middle, slow] = [median(times), percentile(times, 0.95)].map(Math.round);
  report(
    work,
    `median ${middle} ms`,
    `95th percentile ${slow} ms`,
    `${middle} ms`,
    `under ${INSTANT_MS} ms`,
    middle < INSTANT_MS,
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

export async function desktop() {
  const ours = await electronCommand(ROOT);
  const empty = await electronCommand(
    cached('bench-empty-app', (folder) => {
      writeFileSync(path.join(folder, 'package.json'), '{"name":"empty","main":"main.js"}');
      writeFileSync(path.join(folder, 'main.js'), EMPTY_APP);
    }),
  );
  const [start, emptyStart] = (
    await inTurn([ours, empty], (command) => withApp(command, ({ startSeconds }) => [startSeconds]))
  )(0);
  reportRatio('Start to a usable window', start, 'empty Electron', emptyStart, 1.5);

  const files = [benchFile('table', 10), benchFile('table')];
  const opened = await inTurn(files, (file) => withApp(ours, (app) => open(app, file)));
  reportRatio('Open to first rows at 10 times the rows', opened(0)[0], '1 times', opened(0)[1], 1.5);
  reportRatio('The whole-range chart at 10 times the rows', opened(1)[0], '1 times', opened(1)[1], 3);

  await withApp(ours, async (app) => {
    await open(app, files[0]);
    await reportLatency('Jump to any of 100 million rows', app.page, jump);
    await reportLatency('Zoom a chart of 4 series of 5 million points', app.page, zoom);
  });
  await withApp(ours, async (app) => {
    await open(app, benchFile('many'));
    await app.page.getByRole('searchbox').fill('d0.s1');
    await app.page.getByRole('treeitem', { name: 'root.plant.d0.s19' }).waitFor();
    await reportLatency('Tick a series among 20,000', app.page, tick);
  });
}
