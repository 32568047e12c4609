// The server's side of DolphinDB's wire format. It shares no code with the client.
export const CODES = {
  VOID: 0,
  BOOL: 1,
  CHAR: 2,
  SHORT: 3,
  INT: 4,
  LONG: 5,
  DATE: 6,
  MONTH: 7,
  TIME: 8,
  MINUTE: 9,
  SECOND: 10,
  DATETIME: 11,
  TIMESTAMP: 12,
  NANOTIME: 13,
  NANOTIMESTAMP: 14,
  FLOAT: 15,
  DOUBLE: 16,
  SYMBOL: 17,
  STRING: 18,
  UUID: 19,
  ANY: 25,
  DATEHOUR: 28,
  IPADDR: 30,
  BLOB: 32,
  DECIMAL32: 37,
  DECIMAL64: 38,
  DECIMAL128: 39,
  IOTANY: 41,
  'INT[]': 68,
  'NANOTIMESTAMP[]': 78,
  'DOUBLE[]': 80,
  'DECIMAL64[]': 102,
};
const WIDTHS = {
  BOOL: 1,
  CHAR: 1,
  SHORT: 2,
  LONG: 8,
  TIMESTAMP: 8,
  NANOTIME: 8,
  NANOTIMESTAMP: 8,
  UUID: 16,
  IPADDR: 16,
  DECIMAL64: 8,
  DECIMAL128: 16,
};
export const SCALE = 3;

const integer = (value, width = 4) =>
  Buffer.from(
    BigInt.asUintN(width * 8, BigInt(value))
      .toString(16)
      .padStart(width * 2, '0'),
    'hex',
  ).reverse();
const text = (value) => Buffer.from(`${value ?? ''}\0`);
const head = (code, form, ...counts) => [Buffer.of(code, form), ...counts.map((count) => integer(count))];

function slot(type, value) {
  if (type === 'VOID') return Buffer.alloc(0);
  if (type === 'STRING' || type === 'SYMBOL') return text(value);
  if (type === 'BLOB') return Buffer.concat([integer(value?.length ?? 0), value ?? Buffer.alloc(0)]);
  if (type === 'FLOAT') return Buffer.from(Float32Array.of(value ?? -3.4028234663852886e38).buffer);
  if (type === 'DOUBLE') return Buffer.from(Float64Array.of(value ?? -Number.MAX_VALUE).buffer);
  const width = WIDTHS[type] ?? 4;
  return integer(value ?? (type === 'UUID' || type === 'IPADDR' ? 0 : -(2n ** BigInt(width * 8 - 1))), width);
}

const slots = (type, values) => [
  ...(type.startsWith('DECIMAL') ? [integer(SCALE)] : []),
  ...values.map((value) => slot(type, value)),
];

export const scalar = (type, value) => Buffer.concat([...head(CODES[type], 0), ...slots(type, [value])]);

/** Two rows make a block, so that the blocks differ in the width of their sizes. */
function arrayVector(type, rows) {
  const blocks = [];
  for (let at = 0; at < rows.length; at += 2) {
    const own = rows.slice(at, at + 2);
    const sizeBytes = own.some((row) => row.length > 255) ? 2 : 1;
    blocks.push(integer(own.length, 2), Buffer.of(sizeBytes, 0), ...own.map((row) => integer(row.length, sizeBytes)));
    blocks.push(...own.flat().map((value) => slot(type.slice(0, -2), value)));
  }
  return Buffer.concat([...head(CODES[type], 1, rows.length, rows.flat().length), ...slots(type, []), ...blocks]);
}

/** Each cell is a type and a value. */
function mixedVector(cells) {
  const types = [...new Set(cells.map(([type]) => type))].filter((type) => type !== 'VOID');
  const cellsOf = (wanted) => cells.filter(([type]) => type === wanted);
  const positions = cells.map((cell) => cellsOf(cell[0]).indexOf(cell));
  const index = vector('INT', [cells.length, types.length, ...positions, ...cells.map(([type]) => CODES[type])]);
  const parts = types.map((type) =>
    vector(
      type,
      cellsOf(type).map(([, value]) => value),
    ),
  );
  return Buffer.concat([...head(CODES.IOTANY, 1, parts.length + 1, 1), index, ...parts]);
}

export function vector(type, values) {
  if (type === 'IOTANY') return mixedVector(values);
  if (type.endsWith('[]')) return arrayVector(type, values);
  return Buffer.concat([...head(CODES[type], 1, values.length, 1), ...slots(type, values)]);
}

export const tuple = (items) => Buffer.concat([...head(CODES.ANY, 1, items.length, 1), ...items]);
export const dictionary = (entries) =>
  Buffer.concat([...head(CODES.ANY, 5), vector('STRING', Object.keys(entries)), tuple(Object.values(entries))]);

/** `columns` maps names to types. The SYMBOL columns share one list of symbols, which only the first carries. */
export function table(columns, rows) {
  const names = Object.keys(columns);
  const symbolNames = names.filter((name) => columns[name] === 'SYMBOL');
  const symbols = [...new Set(['', ...symbolNames.flatMap((name) => rows.map((row) => row[name] ?? ''))])];
  const vectors = names.map((name) => {
    if (columns[name] !== 'SYMBOL')
      return vector(
        columns[name],
        rows.map((row) => row[name]),
      );
    const listed = name === symbolNames[0] ? symbols : [];
    const codes = rows.map((row) => integer(symbols.indexOf(row[name] ?? '')));
    return Buffer.concat([
      ...head(CODES.SYMBOL + 128, 1, rows.length, 1, 0, listed.length),
      ...listed.map(text),
      ...codes,
    ]);
  });
  return Buffer.concat([...head(0, 6, rows.length, names.length), text('t'), ...names.map(text), ...vectors]);
}
