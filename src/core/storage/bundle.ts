import path from 'node:path';
import { fileURLToPath } from 'node:url';

/** The path of a file beside the running bundle, such as a worker thread's entry. */
export const bundledFile = (name: string): string => path.join(path.dirname(fileURLToPath(import.meta.url)), name);
