// Our stand-in for Knox, before a real WebHDFS. Like Knox, it serves under a path, asks for a password by HTTP Basic,
// sets the user itself, and redirects to itself with a query that the client cannot read.
import http from 'node:http';

export const GATEWAY_PATH = '/gateway/plant';

/**
 * A server that is not yet listening. `redirect` may change where clients are sent for a file's bytes, and
 * `isNodeDown` makes the DataNode of one redirect seem unreachable.
 */
export function createGateway(webPort, { user, password, redirect = (own) => own, isNodeDown = () => false }) {
  const login = `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}`;
  return http.createServer((asked, answer) => {
    const { pathname, searchParams } = new URL(asked.url, 'http://gateway');
    if (asked.headers.authorization !== login)
      return answer.writeHead(401, { 'WWW-Authenticate': 'BASIC realm="application"' }).end();
    let target;
    if (pathname === `${GATEWAY_PATH}/webhdfs/data/v1`) {
      target = Buffer.from(searchParams.get('_'), 'hex').toString();
      if (!target) return answer.writeHead(500).end();
    } else if (pathname.startsWith(`${GATEWAY_PATH}/webhdfs/v1`)) {
      searchParams.set('user.name', user);
      target = `http://127.0.0.1:${webPort}${pathname.slice(GATEWAY_PATH.length)}?${searchParams}`;
    } else return answer.writeHead(404).end();
    const inner = http.request(target, { method: asked.method, family: 4 }, (reply) => {
      const { location, ...headers } = reply.headers;
      if (location) {
        const hidden = isNodeDown() ? '' : Buffer.from(location).toString('hex');
        headers.location = redirect(`http://${asked.headers.host}${GATEWAY_PATH}/webhdfs/data/v1?_=${hidden}`);
      }
      reply.pipe(answer.writeHead(reply.statusCode, headers));
    });
    return asked.pipe(inner.on('error', () => answer.destroy()));
  });
}
