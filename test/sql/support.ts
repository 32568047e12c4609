import { tableOfBatches } from '../../src/core/model/table';
import { createTask } from '../../src/core/model/task';
import { VECTOR_KIND } from '../../src/core/model/types';
import { vectorOf } from '../../src/core/model/vector';
import { runQuery } from '../../src/core/sql/query';
import { tableTexts } from '../support/engine';

/** The times of dates in ISO 8601, in milliseconds. */
export const timesOf = (...dates) => dates.map((date) => BigInt(Date.parse(date)));

/**
 * Runs SQL over tables in memory, given as `{ table: { column: [type, values, more of its field] } }`. The result has its `fields`, its
 * `rows` as texts, and the `requests` that the tables' scans were sent.
 */
export async function queryTables(sql, tables, { zone = 'UTC', unit = 'ms', mayGainColumns = false } = {}) {
  const clock = { zone, unit };
  const requests = [];
  const named = Object.entries(tables).map(([name, columns]) => {
    const fields = Object.entries(columns).map(([column, [type, , more]]) => ({ name: column, type, ...more }));
    const vectors = Object.values(columns).map(([type, values]) => vectorOf(VECTOR_KIND[type], values));
    const table = tableOfBatches({ fields, clock }, [{ length: Object.values(columns)[0][1].length, vectors }]);
    function scan(request, task) {
      requests.push(request);
      return table.scan(request, task);
    }
    return { names: [name], open: async () => ({ ...table, scan, mayGainColumns }) };
  });
  const result = await runQuery(sql, named, { clock }, createTask());
  return { fields: result.fields, rows: await tableTexts(result), requests };
}
