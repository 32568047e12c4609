import type { View } from '../model/selection';
import type { Table } from '../model/table';
import type { Task } from '../model/task';
import type { Browser } from './browser';
import type { OpenSources } from './open-sources';
import type { Scope } from './scope';

/** What a request that reads several sources or views works with. */
export interface Context {
  sources: OpenSources;
  /** What it needs of `OpenViews`, which itself has requests carried out. */
  views: {
    tableOf(view: View, scope: Scope, task: Task): Promise<Table>;
    borrow(view: View, scope: Scope, task: Task): Promise<Browser>;
  };
  scope: Scope;
}
