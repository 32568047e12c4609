// A local folder served over WebHDFS, by a server that can keep the reads of one file waiting as a slow one would.
import { once } from 'node:events';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';

function statusOf(file, pathSuffix = '') {
  const stats = statSync(file);
  const type = stats.isDirectory() ? 'DIRECTORY' : 'FILE';
  return { type, pathSuffix, length: stats.size, modificationTime: Math.round(stats.mtimeMs), permission: '644' };
}

function answerTo(file, query) {
  const op = query.get('op');
  if (op === 'GETFILESTATUS') return JSON.stringify({ FileStatus: statusOf(file) });
  if (op === 'OPEN') {
    const offset = Number(query.get('offset'));
    return readFileSync(file).subarray(offset, offset + Number(query.get('length') ?? Infinity));
  }
  const FileStatus = readdirSync(file).map((name) => statusOf(path.join(file, name), name));
  return JSON.stringify({
    DirectoryListing: { partialListing: { FileStatuses: { FileStatus } }, remainingEntries: 0 },
  });
}

export async function serveSlowFolder(folder) {
  let held: { name: string; released: Promise<void> } | undefined;
  const server = http.createServer(async (asked, answer) => {
    const { pathname, searchParams } = new URL(asked.url!, 'http://server');
    const file = path.join(folder, pathname.replace('/webhdfs/v1', ''));
    // A read without a length only asks how long the file is.
    if (path.basename(file) === held?.name && searchParams.has('length')) await held.released;
    try {
      answer.end(answerTo(file, searchParams));
    } catch {
      const RemoteException = { exception: 'FileNotFoundException', message: 'File does not exist' };
      answer.writeHead(404).end(JSON.stringify({ RemoteException }));
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    address: `webhdfs://127.0.0.1:${(server.address() as AddressInfo).port}`,
    /** Returns the function that lets the reads of the file go on. */
    hold(name) {
      let release!: () => void;
      held = { name, released: new Promise((resolve) => (release = resolve)) };
      return release;
    },
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
