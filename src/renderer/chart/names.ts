// Shortens the names on a chart to the part that differs.
import { splitPath } from '../../core/model/paths';

/** The whole name is these in a row. `start` and `middle` are the levels that all the paths on the chart share. */
export interface NameParts {
  opening: string;
  start: string;
  own: string;
  middle: string;
  end: string;
}

/** A resampled series' path stands inside the name of its aggregate. */
const WRAPPED = /^([a-z]+\()(.*)(\))$/s;

function takeApart(label: string): { opening: string; levels: string[]; closing: string } {
  const [, opening, path, closing] = WRAPPED.exec(label) ?? ['', '', label, ''];
  return { opening, levels: splitPath(path), closing };
}

/** How many levels all the lists have in common at their start. */
function countShared(lists: string[][]): number {
  const at = lists[0].findIndex((level, index) => lists.some((other) => other[index] !== level));
  return at < 0 ? lists[0].length : at;
}

/** The last level always stays, since it says what is measured. A name that is no path, or is alone, stays whole. */
export function shortenNames(names: readonly { label: string; isPath: boolean }[]): NameParts[] {
  const taken = names.map(({ label, isPath }) => (isPath ? takeApart(label) : undefined));
  const devices = taken.flatMap((name) => (name && name.levels.length > 1 ? [name.levels.slice(0, -1)] : []));
  const leading = devices.length > 1 ? countShared(devices) : 0;
  const trailing = devices.length > 1 ? countShared(devices.map((levels) => levels.slice(leading).reverse())) : 0;
  const spell = (levels: string[]): string => levels.map((level) => `${level}.`).join('');
  return taken.map((name, at) => {
    if (!name) return { opening: '', start: '', own: '', middle: '', end: names[at].label };
    const device = name.levels.slice(0, -1);
    return {
      opening: name.opening,
      start: spell(device.slice(0, leading)),
      own: spell(device.slice(leading, device.length - trailing)),
      middle: spell(device.slice(device.length - trailing)),
      end: name.levels.at(-1) + name.closing,
    };
  });
}

export const shortName = ({ opening, own, middle, end }: NameParts): string =>
  opening + (middle ? `${own.slice(0, -1)}…` : own) + end;
