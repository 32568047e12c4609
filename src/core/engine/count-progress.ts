// One measure of how far a count is, from the scan behind a view and from the rows that have come out of it.
import type { View } from '../model/selection';
import type { Progress, Task } from '../model/task';

export interface CountProgress {
  /** For opening the view, whose scans report to it. */
  scanning: Task;
  /** For counting the rows, of which there may be an estimate. */
  finding(rowEstimate: number | undefined): Task;
}

export function trackCount({ sort }: View, task: Task): CountProgress {
  let scan: Progress | undefined;
  let found = 0;
  let estimate: number | undefined;

  function measure(): Progress {
    if (!scan) return { unit: 'rows', done: found, total: estimate && estimate >= found ? estimate : undefined };
    // A sort reads all of its rows and then gives them all, so each counts twice.
    if (sort && scan.unit === 'rows' && scan.total)
      return { unit: 'rows', done: scan.done + found, total: 2 * scan.total };
    return scan;
  }
  function reportScan(progress: Progress): void {
    scan = progress;
    task.progress({ ...measure(), found });
  }
  return {
    scanning: { ...task, progress: reportScan },
    finding(rowEstimate) {
      // Opening the view is over, and its progress says nothing of the count.
      scan = undefined;
      function reportFound({ done, total }: Progress): void {
        found = done;
        estimate = total ?? rowEstimate;
        task.progress({ ...measure(), found });
      }
      return { ...task, progress: reportFound };
    },
  };
}
