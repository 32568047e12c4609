import type { View } from '../../core/model/selection';
import type { Task } from '../../core/model/task';
import { ask } from '../engine/client';
import type { FetchRows } from './row-cache';

export function rowsOf(view: View, notify: Task['notify']): FetchRows {
  return async (start, count, columns, signal) => {
    const [bytes, { windowFromIpc }] = await Promise.all([
      ask('rows', { view, start, count, columns }, { signal, notify }),
      import('../../core/model/arrow'),
    ]);
    return windowFromIpc(bytes);
  };
}
