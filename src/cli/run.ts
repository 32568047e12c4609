// What the commands share.
import type { Engine } from '../core/engine/engine';
import { hasOwnSql } from '../core/model/kinds';
import type { SecretLookup } from '../core/model/secrets';
import type { View } from '../core/model/selection';
import type { Invocation } from './arguments';
import type { Terminal } from './terminal';

export interface Run extends Invocation {
  engine: Engine;
  secrets: SecretLookup;
  terminal: Terminal;
}

/** The window asks before a statement changes data. On the command line, typing the statement counts as agreeing. */
export function viewOf({ source, selection, spark }: Invocation, locations: string[], text: string | undefined): View {
  // A server's own SQL does not read the selection, so the form is that of the result.
  const reshape = hasOwnSql(locations[0]) && !spark ? selection.form : undefined;
  const sql = text === undefined ? undefined : { text, spark, reshape, confirmed: true };
  // To give a device every column, it takes knowing all of its series.
  const onlySeries = selection.allColumns || spark ? undefined : selection.patterns;
  return { source: { ...source, locations, ...(onlySeries?.length && { onlySeries }) }, selection, sql };
}
