// The options of the command line that the Spark module offers. It asks for them, and so keeps no list of its own.
import { CONNECTION_OPTIONS, WRITE_OPTIONS } from '../core/model/catalog';
import { folderFormat, WRITABLE_SERVERS } from '../core/model/kinds';
import type { SparkOptions } from '../core/spark/contract';
import { OPTION_GROUPS } from '../commands/options';

/** These say how the rows of a data frame become series, so they serve a write as well as a read. */
const SHAPING_OPTIONS = ['table', 'unfold', 'device', 'time-unit', 'time-zone', 'time-column', 'device-columns'];

export function sparkOptions(): SparkOptions {
  const all = OPTION_GROUPS.flatMap(({ options }) => Object.entries(options));
  const reading = OPTION_GROUPS.filter(({ sparkReads }) => sparkReads).flatMap(({ options }) => Object.keys(options));
  const ofTargets = [folderFormat, ...WRITABLE_SERVERS].flatMap(({ writeOptions = [] }) => writeOptions);
  const entries = [...Object.values(CONNECTION_OPTIONS), ...[...new Set(ofTargets)].map((name) => WRITE_OPTIONS[name])];
  return {
    reading: [...reading, 'sql'],
    writing: [...SHAPING_OPTIONS, 'partitions', ...entries.map(({ flag }) => flag)],
    switches: all.filter(([, { value }]) => value === undefined).map(([name]) => name),
    lists: all.filter(([, { repeats }]) => repeats).map(([name]) => name),
  };
}
