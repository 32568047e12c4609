// The formulas that have been computed for each open source. A version of a source never changes, so they stay true.
import type { ComputedSeries } from '../analysis/formulas/computed-series';
import type { Source } from '../connectors/source';
import type { TidescopeError } from '../model/errors';
import { Shared } from './shared';

/** Each holds a temporary file, which goes when the formula is dropped from here. */
const IDLE_FORMULAS = 8;

/** A fault is kept too, because finding it may have taken reading every point. */
export interface Outcome {
  series?: ComputedSeries;
  fault?: TidescopeError;
  close(): Promise<void>;
}

const bySource = new WeakMap<Source, Shared<Outcome>>();

export function computedFormulasOf(source: Source): Shared<Outcome> {
  if (!bySource.has(source)) bySource.set(source, new Shared(IDLE_FORMULAS));
  return bySource.get(source)!;
}

export const closeFormulasOf = async (source: Source): Promise<void> => bySource.get(source)?.close();
