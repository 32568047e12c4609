// Enough of DolphinDB's language to run our queries, by its documented rules: null is below every value, and a
// literal must have its column's own type. Anything else is an error.
const DAY = 86_400_000n;
const STRING = String.raw`"(?:[^"\\]|\\["\\nrt])*"`;
const TOKEN = new RegExp(String.raw`\s*(_?${STRING}|-?\d[\w.:]*|[A-Za-z]\w*|<=|>=|!=|[(),<>=*[\]])`, 'y');

export function tokenize(script) {
  const tokens = [];
  for (TOKEN.lastIndex = 0; TOKEN.lastIndex < script.length;) {
    const match = TOKEN.exec(script);
    if (!match) throw new Error(`Syntax Error: ${script}`);
    tokens.push(match[1]);
  }
  return tokens;
}

const nanos = (date, time = '00:00:00', fraction = '') =>
  BigInt(Date.parse(`${date.replaceAll('.', '-')}T${time}Z`)) * 1_000_000n + BigInt(fraction.padEnd(9, '0'));
const [D, T, EPOCH] = [String.raw`(\d{4}\.\d\d\.\d\d)`, String.raw`(\d\d:\d\d:\d\d)`, '1970.01.01'];
const LITERALS = [
  ['BOOL', '(true|false)', (word) => Number(word === 'true')],
  ['CHAR', String.raw`(\d+)c`, Number],
  ['SHORT', String.raw`(-?\d+)h`, Number],
  ['INT', String.raw`(-?\d+)`, Number],
  ['LONG', String.raw`(-?\d+)l`, BigInt],
  ['FLOAT', String.raw`(-?\d+\.\d+)f`, Math.fround],
  ['DOUBLE', String.raw`(-?\d+\.\d+)`, Number],
  ['STRING', `(${STRING})`, JSON.parse],
  ['DATE', D, (date) => nanos(date) / DAY / 1_000_000n],
  ['MONTH', String.raw`(\d{4})\.(\d\d)M`, (year, month) => year * 12 + (month - 1)],
  ['MINUTE', String.raw`(\d\d):(\d\d)m`, (hour, minute) => hour * 60 + Number(minute)],
  ['SECOND', T, (time) => nanos(EPOCH, time) / 10n ** 9n],
  ['TIME', String.raw`${T}\.(\d{3})`, (...parts) => nanos(EPOCH, ...parts) / 10n ** 6n],
  ['NANOTIME', String.raw`${T}\.(\d{9})`, (...parts) => nanos(EPOCH, ...parts)],
  ['DATETIME', `${D}T${T}`, (...parts) => nanos(...parts) / 10n ** 9n],
  ['TIMESTAMP', String.raw`${D}T${T}\.(\d{3})`, (...parts) => nanos(...parts) / 10n ** 6n],
  ['NANOTIMESTAMP', String.raw`${D}T${T}\.(\d{9})`, nanos],
];

export function literal(token) {
  for (const [type, pattern, read] of LITERALS) {
    const match = new RegExp(`^${pattern}$`).exec(token);
    if (match) return { type, value: read(...match.slice(1)) };
  }
  throw new Error(`Syntax Error: cannot recognize the token ${token}`);
}

export const nameOf = (token) => (token.startsWith('_"') ? JSON.parse(token.slice(1)) : token);

const order = (a, b) => (a == null || a < b ? -1 : a > b ? 1 : 0);
const TESTS = { '=': [0], '!=': [-1, 1], '<': [-1], '<=': [-1, 0], '>': [1], '>=': [0, 1] };

/** The conditions after `where`, as one test of a row. `keyOf(column, row)` gives its partition's key. */
export function parseWhere(tokens, columns, keyOf) {
  const skip = (word) => tokens[0] === word && tokens.shift();
  const need = (word, result) => {
    if (!skip(word)) throw new Error(`Syntax Error: ${word} expected, not ${tokens[0]}`);
    return result;
  };
  function column() {
    const name = nameOf(tokens.shift());
    if (!(name in columns)) throw new Error(`Unrecognized column name ${name}`);
    return name;
  }
  function term() {
    if (skip('(')) return need(')', anyOf());
    if (skip('not'))
      return (
        (inner) => (row) =>
          !inner(row)
      )(term());
    if (skip('isNull') && need('(', true))
      return (
        (name) => (row) =>
          row[name] == null
      )(need(')', column()));
    if (skip('partition') && need('(', true)) {
      const name = need(',', column());
      const keys = tokens
        .splice(0, tokens.indexOf(')'))
        .filter((token) => !'[,]'.includes(token))
        .map(literal);
      return need(')', (row) => keys.some(({ value }) => order(keyOf(name, row), value) === 0));
    }
    const [name, operator] = [column(), tokens.shift()];
    const hours = (token) => ({ type: 'DATEHOUR', value: literal(token).value / 3600n });
    const { type, value } = skip('datehour')
      ? need(')', hours(need('(', true) && tokens.shift()))
      : literal(tokens.shift());
    if (type !== columns[name].replace('SYMBOL', 'STRING')) throw new Error(`${name} is compared with a ${type}`);
    return (row) => TESTS[operator].includes(order(row[name], value));
  }
  const joined = (part, word, method) => () => {
    const parts = [part()];
    while (skip(word)) parts.push(part());
    return (row) => parts[method]((test) => test(row));
  };
  const anyOf = joined(joined(term, 'and', 'every'), 'or', 'some');
  const whole = joined(anyOf, ',', 'every')();
  if (tokens.length) throw new Error(`Syntax Error: ${tokens[0]} is left over`);
  return whole;
}
