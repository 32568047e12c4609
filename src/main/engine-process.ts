// The entry of the engine's utility processes.
import { Engine } from '../core/engine/engine';
import { serveEngine } from '../core/engine/serve';
import { parseAddress, secretAddress } from '../core/model/address';
import type { ToEngine } from '../core/model/protocol';
import { setPasswordSource } from '../core/storage/passwords';
import type { SecretQuestion, ToEngineProcess } from './engines';

const awaited = new Map<number, (secret: string | undefined) => void>();
let questions = 0;

function secrets(location: string): Promise<string | undefined> {
  const address = parseAddress(location);
  const question: SecretQuestion = { id: questions++, address: address ? secretAddress(address) : location };
  process.parentPort.postMessage(question);
  return new Promise((resolve) => awaited.set(question.id, resolve));
}

// From Electron 37 on this would only be logged, and a request might wait for ever. A new engine is the way to recover.
process.on('unhandledRejection', (error) => {
  console.error(error);
  process.exit(1);
});

setPasswordSource(secrets);
const engine = new Engine({ secrets });

process.parentPort.on('message', ({ data, ports: [port] }) => {
  const message = data as ToEngineProcess;
  if (message !== 'port') {
    awaited.get(message.id)?.(message.secret);
    awaited.delete(message.id);
    return;
  }
  const cancelAll = serveEngine(engine, {
    post: (reply) => port.postMessage(reply),
    onMessage: (listener) => void port.on('message', (event) => listener(event.data as ToEngine)),
  });
  port.on('close', cancelAll);
  port.start();
});
