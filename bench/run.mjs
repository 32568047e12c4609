// npm run bench [-- GROUP...]: prints a Markdown table. BENCH_RUNS sets the number of measured runs.
import { cpus, totalmem } from 'node:os';
import { RUNS } from './tools.mjs';

/** Each group is a function of that name in its file. */
const GROUPS = {
  scans: './peers.mjs',
  conversions: './peers.mjs',
  archive: './archive.mjs',
  flat: './flat.mjs',
  iotdb: './iotdb.mjs',
  scale: './scale.mjs',
  memory: './scale.mjs',
  analysis: './analysis.mjs',
  hdfs: './hdfs.mjs',
  spark: './spark.mjs',
  desktop: './window.mjs',
  launch: './window.mjs',
  actions: './window.mjs',
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(GROUPS);
if (chosen.some((name) => !(name in GROUPS))) {
  console.error(`The groups are ${Object.keys(GROUPS).join(', ')}.`);
  process.exit(2);
}
const machine = `${cpus().length} cores (${cpus()[0].model}), ${Math.round(totalmem() / 2 ** 30)} GiB`;
console.log(`${machine}, Node ${process.version}, median of ${RUNS}\n`);
console.log('| Work | Tidescope | Beside it | Result | Target | |\n|---|---|---|---|---|---|');
for (const name of chosen) await (await import(GROUPS[name]))[name]();
