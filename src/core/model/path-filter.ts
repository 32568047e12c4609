// What patterns of series tell about where to look for them, before the series' names are known.
import { isQuoted, pathMatcher, splitPath, unquoteLevel } from './paths';

export interface PathFilter {
  /** The paths of the devices, if no pattern has a star before its last level. */
  devices: string[] | undefined;
  /** The names, as they were typed, of the series that may match below a device with these levels. */
  namesBelow(levels: readonly string[]): string[] | 'all';
  /** Whether a table's device with these tags may match, in whatever order its path has them. */
  mayMatchTags(tags: readonly (string | null)[]): boolean;
}

const isLiteral = (level: string): boolean => isQuoted(level) || !level.includes('*');

function splitPattern(pattern: string): { above: string[]; last: string; fits(levels: readonly string[]): boolean } {
  const above = splitPath(pattern);
  const last = above.pop()!;
  // A last level of ** stands for the series' name, and perhaps for more levels above it.
  const matchers = [above, ...(last === '**' ? [[...above, last]] : [])].map((levels) => pathMatcher(levels.join('.')));
  return { above, last, fits: (levels) => matchers.some((fits) => fits(levels)) };
}

export function pathFilter(patterns: readonly string[]): PathFilter {
  const parts = patterns.map(splitPattern);
  const namesDevices = parts.every(({ above, last }) => last !== '**' && above.every(isLiteral));
  return {
    devices: namesDevices ? [...new Set(parts.map(({ above }) => above.join('.')))] : undefined,
    namesBelow(levels) {
      const names = parts.filter(({ fits }) => fits(levels)).map(({ last }) => last);
      return names.every(isLiteral) ? names : 'all';
    },
    mayMatchTags: (tags) =>
      parts.some(({ above }) =>
        above
          .slice(1)
          .filter(isLiteral)
          .map(unquoteLevel)
          .every((level) => level === 'null' || tags.includes(level)),
      ),
  };
}
