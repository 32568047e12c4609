// Goes through a device's files a few at a time, so that the chunks of a whole archive are never listed at once.
import { MAX_TIME, maxTime, MIN_TIME } from '../../model/time';
import type { TimeRange } from '../../model/time';

/** A stretch of time, with every file that has times in it. */
export interface Stage<File> extends TimeRange {
  files: File[];
}

/**
 * Stages that together cover all time. `files` are ordered by first time, and `newFiles` says how many of them the next
 * stage should take in. A file that reaches over the end of a stage is in the next one too.
 */
export function* stagesOf<File extends TimeRange>(
  files: readonly File[],
  newFiles: () => number,
): Generator<Stage<File>> {
  let carried: File[] = [];
  for (let start = 0, from = MIN_TIME; start < files.length;) {
    // Taking in as many files as are carried over keeps the work on long files from growing with the square.
    let end = Math.min(files.length, start + Math.max(1, newFiles(), carried.length));
    while (end < files.length && files[end].from === files[end - 1].from) end++;
    const to = end < files.length ? files[end].from - 1n : MAX_TIME;
    const own = [...carried, ...files.slice(start, end)];
    yield { from, to, files: own };
    carried = own.filter((file) => file.to > to);
    [start, from] = [end, to + 1n];
  }
}

/** Groups ranges, ordered by first time, into those that overlap one another. */
export function* clustersOf<Range extends TimeRange>(ranges: readonly Range[]): Generator<Range[]> {
  for (let start = 0, end = 0; start < ranges.length; start = end) {
    for (let reach = ranges[start].from; end < ranges.length && ranges[end].from <= reach; end++)
      reach = maxTime(reach, ranges[end].to);
    yield ranges.slice(start, end);
  }
}

/**
 * Runs of files that share no time with those of another run. Each is twice as long as the one before, up to `longest`,
 * and longer where files overlap.
 */
export function* growingRunsOf<File extends TimeRange>(files: readonly File[], longest: number): Generator<File[]> {
  let run: File[] = [];
  let length = 1;
  for (const cluster of clustersOf(files)) {
    for (const file of cluster) run.push(file);
    if (run.length < length) continue;
    yield run;
    [run, length] = [[], Math.min(2 * length, longest)];
  }
  if (run.length > 0) yield run;
}
