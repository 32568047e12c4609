// A stand-in for DolphinDB on loopback. It speaks the published protocol; the vendor's own client checks that it does.
import { once } from 'node:events';
import net from 'node:net';
import tls from 'node:tls';
import { CODES, dictionary, scalar, SCALE, table, tuple, vector } from './encode';
import { literal, nameOf, parseWhere, tokenize } from './language';
import { bucketOf, TABLES } from './tables';

export const PASSWORD = 'p"w\\d 123';

function keyOf({ scheme, keys, of = (value) => value }, value) {
  if (scheme === 'VALUE') return of(value);
  if (scheme === 'HASH') return bucketOf(value, keys);
  return scheme === 'LIST'
    ? keys.findIndex((list) => list.includes(value))
    : keys.findLastIndex((bound) => bound <= value);
}

function schemaOf({ columns, levels, sensitive }) {
  const colDefs = table(
    { name: 'STRING', typeString: 'STRING', typeInt: 'INT', extra: 'INT', ...(sensitive && { sensitive: 'BOOL' }) },
    Object.entries(columns).map(([name, type]) => ({
      name,
      typeString: type,
      typeInt: CODES[type],
      extra: type.startsWith('DECIMAL') ? SCALE : null,
      sensitive: Number(sensitive?.includes(name) ?? false),
    })),
  );
  if (!levels) return dictionary({ colDefs, partitionColumnIndex: scalar('INT', -1) });
  const each = (type, pick) => (levels.length > 1 ? vector(type, levels.map(pick)) : scalar(type, pick(levels[0])));
  const schemas = levels.map(({ scheme, type, keys }) =>
    scheme === 'HASH'
      ? scalar('INT', keys)
      : scheme === 'LIST'
        ? tuple(keys.map((list) => vector(type, list)))
        : vector(type, keys),
  );
  return dictionary({
    colDefs,
    partitionColumnName: each('STRING', ({ column }) => column),
    partitionColumnType: each('INT', ({ type }) => CODES[type]),
    partitionTypeName: each('STRING', ({ scheme }) => scheme),
    partitionSchema: levels.length > 1 ? tuple(schemas) : schemas[0],
  });
}

const tableAt = (tokens, at) => TABLES[`${JSON.parse(tokens[at])}/${JSON.parse(tokens[at + 2])}`];

export class Double {
  /** Each script that read rows, with the columns it asked for. */
  reads = [];
  /** The ports of the other nodes by name, which of them holds each folder, and perhaps the `host` that they give. */
  cluster = { nodes: {}, chunks: {} };
  /** Set to cut the connection after this many bytes of a read's reply, or to fail it with a message. */
  fault = undefined;
  /** Set to refuse every login with a message. */
  loginFault = undefined;
  /** Is called with each script before it runs. */
  onScript = undefined;
  sockets = new Set();

  /** With a `key` and a `cert`, it speaks TLS and nothing else. */
  static async start(identity?) {
    const double = new Double();
    const serve = (socket) => double.serve(socket);
    double.server = identity ? tls.createServer(identity, serve) : net.createServer(serve);
    await once(double.server.listen(0, '127.0.0.1'), 'listening');
    double.port = double.server.address().port;
    return double;
  }

  async stop() {
    for (const socket of this.sockets) socket.destroy();
    await new Promise((resolve) => this.server.close(resolve));
  }

  select(script, blockRows) {
    const tokens = tokenize(script);
    const from = tokens.indexOf('from');
    const found = tableAt(tokens, from + 3);
    const partitionKey = (name, row) =>
      keyOf(
        found.levels.find(({ column }) => column === name),
        row[name],
      );
    const rows = tokens[from + 7]
      ? found.rows.filter(parseWhere(tokens.slice(from + 8), found.columns, partitionKey))
      : found.rows;
    if (tokens[1] === 'count' && tokens[2] === '(') return table({ n: 'LONG' }, [{ n: rows.length }]);
    const names = tokens
      .slice(1, from)
      .filter((token) => token !== ',')
      .map(nameOf);
    const columns = Object.fromEntries(names.map((name) => [name, found.columns[name]]));
    this.reads.push({ script, names, rows: rows.length });
    if (typeof this.fault === 'string') throw new Error(this.fault);
    if (!blockRows || rows.length <= blockRows) return table(columns, rows);
    return tuple(
      Array.from({ length: Math.ceil(rows.length / blockRows) }, (_, at) =>
        table(columns, rows.slice(at * blockRows, (at + 1) * blockRows)),
      ),
    );
  }

  script(script, blockRows) {
    this.onScript?.(script);
    if (script.endsWith('getClusterPerf)'))
      return table(
        { name: 'STRING', host: 'STRING', port: 'INT' },
        Object.entries(this.cluster.nodes).map(([name, port]) => ({
          name,
          host: this.cluster.host ?? '127.0.0.1',
          port,
        })),
      );
    if (script.endsWith('getClusterChunksStatus)'))
      return table(
        { file: 'STRING', replicas: 'STRING' },
        Object.entries(this.cluster.chunks).map(([file, replicas]) => ({ file, replicas })),
      );
    if (script.startsWith('select ')) return this.select(script, blockRows);
    const tokens = tokenize(script);
    if (tokens[0] === 'getClusterDFSTables') return vector('STRING', Object.keys(TABLES));
    if (tokens[0] === 'existsTable') return scalar('BOOL', Number(Boolean(tableAt(tokens, 2))));
    if (tokens[0] === 'schema') return schemaOf(tableAt(tokens, 4));
    if (tokens[0] === 'hashBucket') return scalar('INT', bucketOf(literal(tokens[2]).value, Number(tokens[4])));
    throw new Error(`Syntax Error: cannot recognize the token ${tokens[0]}`);
  }

  answer(session, command, values, blockRows) {
    const [kind, name] = command.split('\n');
    if (kind === 'connect') return undefined;
    if (kind === 'script' && session.user) return this.script(command.slice('script\n'.length), blockRows);
    if (kind === 'script') throw new Error('<NoPrivilege>Not logged in');
    if (name !== 'login') throw new Error(`Can't recognize function name ${name}`);
    if (this.loginFault) throw new Error(this.loginFault);
    if (values[0] !== 'admin' || values[1] !== PASSWORD) throw new Error('The user name or password is incorrect.');
    session.user = values[0];
    return scalar('BOOL', 1);
  }

  serve(socket) {
    const session = {};
    let input = Buffer.alloc(0);
    this.sockets.add(socket.on('error', () => {}));
    socket.on('data', (bytes) => {
      input = Buffer.concat([input, bytes]);
      const request = parseRequest(input);
      if (!request) return;
      input = input.subarray(request.end);
      const reads = this.reads.length;
      try {
        const object = this.answer(session, request.command, request.values, request.blockRows);
        const reply = Buffer.concat([Buffer.from(`4242 ${object ? 1 : 0} 1\nOK\n`), object ?? Buffer.alloc(0)]);
        if (typeof this.fault === 'number' && this.reads.length > reads) socket.end(reply.subarray(0, this.fault));
        else socket.write(reply);
      } catch ({ message }) {
        socket.write(`4242 0 1\n${message}\n`);
      }
    });
  }
}

/** A whole request, if it has arrived. A function's arguments are STRING or BOOL scalars. */
function parseRequest(input) {
  const start = input.indexOf('\n') + 1;
  const [, length, behaviour = ''] = /^API2? \d+ (\d+)(?: \/ (\S*))?\s*$/.exec(input.toString('utf8', 0, start)) ?? [];
  let end = start + Number(length);
  if (!(end <= input.length)) return undefined;
  const command = input.toString('utf8', start, end);
  const values = [];
  while (command.startsWith('function\n') && values.length < Number(command.split('\n')[2])) {
    const last = input[end] === CODES.BOOL ? end + 2 : input.indexOf(0, end + 2);
    if (last < 0 || last >= input.length) return undefined;
    values.push(input.toString('utf8', end + 2, last));
    end = last + 1;
  }
  return { command, values, end, blockRows: Number(behaviour.split('_')[5] ?? 0) };
}
