import { once } from 'node:events';
import net from 'node:net';

/** Stands before a server on loopback, and breaks the connections to it. */
export async function cuttingProxy(port: number) {
  const sockets = new Set<net.Socket>();
  const cut = () => sockets.forEach((socket) => socket.destroy());
  const proxy = {
    address: '',
    /** The bytes that the server has sent. */
    received: 0,
    cuts: 0,
    /** A connection is cut when the server has sent this many bytes over it. */
    cutAfterBytes: Infinity,
    /** The next request that holds this text is cut off, before the server has it or just after. */
    cutAt: undefined as { text: string; arrives: boolean } | undefined,
    close() {
      server.close();
      cut();
    },
  };
  const server = net.createServer({ noDelay: true }, (client) => {
    const upstream = net.connect({ port, host: '127.0.0.1', noDelay: true });
    sockets.add(client);
    client.on('error', () => {}).on('close', () => upstream.end());
    upstream.on('error', () => {}).on('close', () => client.destroy());
    const cutThis = () => {
      proxy.cuts++;
      client.destroy();
    };
    client.on('data', (bytes) => {
      const { cutAt } = proxy;
      const isHit = cutAt && bytes.includes(cutAt.text);
      if (!isHit || cutAt.arrives) upstream.write(bytes);
      if (!isHit) return;
      proxy.cutAt = undefined;
      cutThis();
    });
    upstream.on('data', (bytes) => {
      if (client.destroyed) return;
      proxy.received += bytes.length;
      if (upstream.bytesRead > proxy.cutAfterBytes) cutThis();
      else client.write(bytes);
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  proxy.address = `sc://127.0.0.1:${(server.address() as net.AddressInfo).port}`;
  return proxy;
}
