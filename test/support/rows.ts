import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';

const TOKEN = /"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*/g;

/** Parses JSON Lines. An integer beyond 2^53 becomes a bigint, so that a lost digit shows. */
export function parseRows(text) {
  const guard = (token) => (/^-?\d+$/.test(token) && !Number.isSafeInteger(+token) ? `{"$big":"${token}"}` : token);
  return text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line.replace(TOKEN, guard), (_, value) => (value?.$big ? BigInt(value.$big) : value)));
}

export function readRows(file) {
  const bytes = readFileSync(file);
  return parseRows((file.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString());
}

/** Orders the rows of each timestamp by their text cells, for comparing with an oracle that orders them otherwise. */
export function settled(rows) {
  const key = (row) =>
    JSON.stringify(
      Object.entries(row)
        .filter(([, value]) => typeof value === 'string')
        .sort(),
    );
  const result = [];
  for (let start = 0, end = 0; start < rows.length; start = end) {
    while (end < rows.length && rows[end].time === rows[start].time) end++;
    result.push(...rows.slice(start, end).sort((a, b) => (key(a) < key(b) ? -1 : 1)));
  }
  return result;
}
