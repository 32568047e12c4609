import { app } from 'electron';
import path from 'node:path';

/** A file of the app that must be a real one, for a thread or another process: in a package it lies beside the archive. */
export const unpackedFile = (name: string): string =>
  path.join(app.getAppPath().replace(/app\.asar$/, '$&.unpacked'), name);
