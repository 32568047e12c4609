import { runConversion } from '../commands/conversion';
import { Passwords } from '../commands/passwords';
import { Engine } from '../core/engine/engine';
import { isVerified } from '../core/model/diff';
import type { Verification } from '../core/model/diff';
import type { ExportSummary } from '../core/model/export';
import { Call } from './call';
import { LibraryError } from './errors';
import { mergeOptions, readLocations, readSettings } from './options';
import type * as Library from './types';

function requireVerified(found: Verification, target: string): void {
  if (isVerified(found)) return;
  const [first] = found.by === 'series' ? found.differences : found.columns;
  const where = first ? `the first difference is in ${first.name}` : 'it has another number of rows';
  throw new LibraryError('different', `${target} was written, but does not read back the same: ${where}.`);
}

function resultOf({ rows, points, series, files, bytes, plan }: ExportSummary): Library.ConvertResult {
  const counts = Object.entries({ rows, points, series, files, bytes }).filter(([, count]) => count !== undefined);
  const lines = plan?.lines.map(({ level, data }) => ({ level, message: data.text }));
  return { ...Object.fromEntries(counts), ...(lines && { plan: { accepted: plan!.verdict === 'accepted', lines } }) };
}

export const convert: typeof Library.convert = async (source, target, given) => {
  const options = mergeOptions({}, given);
  const sources = readLocations(source, 'source');
  const passwords = new Passwords();
  const call = new Call(options);
  return call.run(
    [...sources, ...readLocations(target, 'target'), options.refused ?? ''].map(String),
    passwords.lookUp,
    async () => {
      const settings = readSettings('convert', options);
      const from = sources.map((location) => passwords.takeFrom(location, false));
      const to = passwords.takeFrom(target, true);
      const engine = new Engine({ secrets: passwords.lookUp });
      const summary = await runConversion(engine, settings, from, to, call.task).finally(() => engine.close());
      // A dry run skips no data.
      if (!summary.plan) call.requireNothingSkipped(`The rest was written to ${to}. Give onNotice to accept that.`);
      if (summary.verification) requireVerified(summary.verification, to);
      return resultOf(summary);
    },
  );
};
