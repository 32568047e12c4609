import type { View } from '../../core/model/selection';
import type { Task } from '../../core/model/task';
import { ask } from '../engine/client';
import type { FetchRows } from './row-cache';

/** Asks the engine for windows of a view. Arrow's code is large, so it loads while the first request runs. */
export function rowFetcherFor(view: View, notify: Task['notify']): FetchRows {
  return async (start, count, columns, signal) => {
    const [bytes, { windowFromIpc }] = await Promise.all([
      ask('rows', { view, start, count, columns }, { signal, notify }),
      import('../../core/model/arrow'),
    ]);
    return windowFromIpc(bytes);
  };
}
