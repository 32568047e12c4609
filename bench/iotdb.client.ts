// Our side of iotdb.py, with the same arguments and output.
import { Engine } from '../src/core/engine/engine';
import { writeTarget } from '../src/core/connectors/iotdb/target';
import '../src/core/connectors/iotdb/source';
import '../src/core/engine/results';
import { scanAll } from '../src/core/model/table';
import { createTask } from '../src/core/model/task';
import { fixedVector } from '../src/core/model/vector';

const [ROWS, COLUMNS, PIECE_ROWS] = [1_000_000, 5, 10_000];
const [work, port, path] = process.argv.slice(2);
const [location, task, secrets] = [`iotdb://127.0.0.1:${port}`, createTask(), async () => undefined];
const times = new BigInt64Array(ROWS).map((_, row) => BigInt(1_700_000_000_000 + row));
const columns = Array.from({ length: COLUMNS }, (_, at) =>
  new Float64Array(ROWS).map((_, row) => ((row * (at + 3)) % 1009) / 8),
);

async function insert() {
  const measurements = columns.map((_, at) => ({ name: `s${at}`, type: 'DOUBLE' }));
  async function* rows() {
    for (let first = 0; first < ROWS; first += PIECE_ROWS) {
      const cut = (values) => values.subarray(first, first + PIECE_ROWS);
      const vectors = columns.map((values) => fixedVector('f64', cut(values)));
      yield { device: { path, aligned: false }, measurements, times: cut(times), vectors };
    }
  }
  const series = async () => ({ rows: rows(), measurements, tables: [], clock: { unit: 'ms', zone: 'UTC' } });
  await writeTarget({ series, sourceFiles: [], secrets }, { location }, task);
  return columns;
}

async function fetch() {
  const engine = new Engine({ secrets });
  const view = {
    source: { locations: [location], timeZone: 'UTC' },
    selection: {},
    sql: { text: `select * from ${path}` },
  };
  const parts = [];
  await engine.withTable(view, task, async (table) => {
    for await (const { vectors } of scanAll(table, task)) parts.push(...vectors.slice(1).map(({ values }) => values));
  });
  await engine.close();
  return parts;
}

const start = performance.now();
const parts = await { insert, fetch }[work]();
const seconds = (performance.now() - start) / 1000;
const total = (of) => parts.reduce((sum, values) => sum + of(values), 0);
console.log(
  seconds,
  total(({ length }) => length) / COLUMNS,
  total((values) => values.reduce((a, b) => a + b)),
);
