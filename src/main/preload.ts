import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { Desktop } from '../core/model/desktop';

declare const window: { postMessage(message: unknown, origin: string, ports: unknown[]): void };

const desktop: Desktop = {
  call: (name, ...args) => ipcRenderer.invoke('call', name, args),
  listen: (listener) => void ipcRenderer.on('event', (_, event: Parameters<typeof listener>[0]) => listener(event)),
  pathOf: (file) => webUtils.getPathForFile(file as never),
};

contextBridge.exposeInMainWorld('desktop', desktop);
// A port cannot cross the context bridge, but it can be posted.
ipcRenderer.on('engine-port', ({ ports }, engine: string) => window.postMessage({ engine }, '*', ports));
