import { once } from 'node:events';
import net from 'node:net';

/** A frame that calls executeStatementV2: the name, a sequence number, and a struct that begins with the session. */
const CALL = 'executeStatementV2';
const SQL_AT = 4 + 8 + CALL.length + 4 + 3 + 11 + 3;

function rewriteFrame(frame, rewrite) {
  if (frame.toString('latin1', 12, 12 + CALL.length) !== CALL) return frame;
  const end = SQL_AT + 4 + frame.readInt32BE(SQL_AT);
  const sql = Buffer.from(rewrite(frame.toString('utf8', SQL_AT + 4, end)));
  const changed = Buffer.concat([frame.subarray(0, SQL_AT + 4), sql, frame.subarray(end)]);
  changed.writeInt32BE(sql.length, SQL_AT);
  changed.writeInt32BE(changed.length - 4);
  return changed;
}

/** Stands before a server, and changes the SQL that is sent to it. `heard` gets the bytes as the client sent them. */
export async function rewritingProxy(port, rewrite = (sql) => sql) {
  const heard = [];
  const proxy = net.createServer((client) => {
    const upstream = net.connect(port, '127.0.0.1').on('error', () => client.destroy());
    let held = Buffer.alloc(0);
    client.on('error', () => {}).on('close', () => upstream.destroy());
    client.on('data', (bytes) => {
      heard.push(bytes);
      // A TLS handshake begins with this byte, which would be a frame of over 300 MB.
      if (held.length === 0 && bytes[0] === 0x16) client.destroy();
      held = Buffer.concat([held, bytes]);
      while (held.length >= 4 && held.length >= 4 + held.readUInt32BE()) {
        const size = 4 + held.readUInt32BE();
        upstream.write(rewriteFrame(held.subarray(0, size), rewrite));
        held = held.subarray(size);
      }
    });
    upstream.pipe(client);
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  return { address: `iotdb://127.0.0.1:${proxy.address().port}`, heard, close: () => proxy.close() };
}
