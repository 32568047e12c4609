import type { OpenSources } from './open-sources';
import type { OpenViews } from './open-views';
import type { Scope } from './scope';

/** What a request that reads several sources or views works with. */
export interface Context {
  sources: OpenSources;
  views: OpenViews;
  scope: Scope;
}
