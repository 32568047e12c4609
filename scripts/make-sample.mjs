// Makes resources/plant.tsfile, the sample on the start page: a made-up week at a small power plant.
// Run it after `npm run build`. The numbers are seeded, so it always gives the same rows.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';

const root = path.resolve(import.meta.dirname, '..');
const START = Date.UTC(2026, 2, 2);
const HOUR = 60;
const DAY = 24 * HOUR;

let seed = 20260302;
const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
const noise = (size) => (random() + random() + random() - 1.5) * size;
const during = (minute, start, length) => minute >= start && minute < start + length;

let drift = 0;
/** The plant's load, from 0 to 1: two peaks a day, and a quiet weekend. */
function loadAt(minute) {
  const peak = (hour, width) => Math.exp(-((((minute % DAY) / HOUR - hour) / width) ** 2));
  const weekend = 1 / (1 + Math.exp((5 * DAY - minute) / HOUR));
  drift = drift * 0.995 + noise(0.006);
  return 0.48 + (0.3 * peak(9.5, 3) + 0.38 * peak(17.5, 2.8)) * (1 - 0.45 * weekend) + drift;
}

const SPIKE = 3 * DAY + 14 * HOUR + 37;
const OUTAGE = [DAY + 20 * HOUR, 5 * HOUR];
const ALARMS = new Map([
  [OUTAGE[0] + OUTAGE[1], 'Logger restarted'],
  [SPIKE, 'Pressure high'],
  [SPIKE + 4, 'Relief valve closed'],
  [5 * DAY + 9 * HOUR, 'Blowdown'],
]);

function pump(running, load) {
  const share = running ? load : 0;
  return {
    'current(FLOAT)': (running ? 18 + 44 * share + noise(0.8) : 0).toFixed(1),
    'flow(FLOAT)': (running ? 210 * share + noise(3) : 0).toFixed(1),
    'running(BOOLEAN)': running,
  };
}

function readings(minute) {
  const load = loadAt(minute);
  const firstPump = minute % (2 * DAY) < DAY;
  const boiler = {
    'flue_temp(FLOAT)': (128 + 52 * load + noise(1.2)).toFixed(1),
    'pressure(FLOAT)': (58 + 7 * load + noise(0.25) + (minute === SPIKE ? 13 : 0)).toFixed(2),
    'steam_flow(FLOAT)': (196 * load + noise(2)).toFixed(1),
    'warning(TEXT)': ALARMS.get(minute),
  };
  const outside = 6 - 4.5 * Math.cos((minute / DAY - 0.15) * 2 * Math.PI) + minute / (2 * DAY);
  return {
    boiler: during(minute, ...OUTAGE) ? {} : boiler,
    pump_1: pump(firstPump, load),
    pump_2: pump(!firstPump, load),
    turbine: {
      'power(DOUBLE)': (48 * load + noise(0.3)).toFixed(2),
      'speed(INT32)': Math.round(3000 + noise(4)),
      'vibration(FLOAT)': (1.6 + load + minute / (9 * DAY) + noise(0.1)).toFixed(2),
    },
    weather: { 'temperature(FLOAT)': minute % 10 ? undefined : (outside + noise(0.3)).toFixed(1) },
  };
}

const rows = Array.from({ length: 7 * DAY }, (_, minute) => {
  const cells = Object.entries(readings(minute)).flatMap(([device, values]) =>
    Object.entries(values).map(([name, value]) => [`root.plant.${device}.${name}`, value]),
  );
  return { Time: START + minute * 60_000, ...Object.fromEntries(cells) };
});
const names = Object.keys(rows[0]);
const lines = [names, ...rows.map((row) => names.map((name) => row[name] ?? ''))].map((cells) => cells.join(','));

const folder = mkdtempSync(path.join(tmpdir(), 'tidescope-sample-'));
try {
  const csv = path.join(folder, 'plant.csv');
  writeFileSync(csv, `${lines.join('\n')}\n`);
  const convert = ['convert', csv, path.join(root, 'resources/plant.tsfile'), '--compressor', 'GZIP', '--force'];
  execFileSync(process.execPath, [path.join(root, 'dist/cli.js'), ...convert], { stdio: 'inherit' });
} finally {
  rmSync(folder, { recursive: true });
}
