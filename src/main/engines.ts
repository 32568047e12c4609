import { MessageChannelMain, utilityProcess } from 'electron';
import type { UtilityProcess, WebContents } from 'electron';
import type { EngineKind } from '../core/model/desktop';
import { unpackedFile } from './app-files';

export interface SecretQuestion {
  id: number;
  address: string;
}

/** With a port it is a new page to serve; otherwise the answer to a `SecretQuestion`. */
export type ToEngineProcess = { id: number; secret: string | undefined } | 'port';

/** The engine's two utility processes. Each starts on first need, and again after it has died. */
export class Engines {
  private readonly running = new Map<EngineKind, UtilityProcess>();

  constructor(
    private readonly secretOf: (address: string) => string | undefined,
    private readonly onExit: (kind: EngineKind) => void,
  ) {}

  start(kind: EngineKind): UtilityProcess {
    const known = this.running.get(kind);
    if (known) return known;
    const child = utilityProcess.fork(unpackedFile('dist/engine.js'), [], {
      serviceName: `Tidescope ${kind}`,
    });
    this.running.set(kind, child);
    child.on('message', ({ id, address }: SecretQuestion) =>
      child.postMessage({ id, secret: this.secretOf(address) } satisfies ToEngineProcess),
    );
    child.once('exit', () => {
      this.running.delete(kind);
      this.onExit(kind);
    });
    return child;
  }

  /** From here on the page and the engine talk directly. */
  connect(kind: EngineKind, page: WebContents): void {
    const { port1, port2 } = new MessageChannelMain();
    this.start(kind).postMessage('port' satisfies ToEngineProcess, [port1]);
    page.postMessage('engine-port', kind, [port2]);
  }
}
