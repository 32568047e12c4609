// Standard output carries data alone. Notices, progress and errors go to standard error.
import { messageOf } from '../core/model/errors';
import { groupDigits } from '../core/model/message';
import { withoutRepeats } from '../core/model/task';
import type { Progress, Task } from '../core/model/task';
import { commandError } from '../commands/errors';

const PROGRESS_INTERVAL_MS = 250;

/** Whoever reads our output has had enough, as `head` has after ten lines. */
export class ClosedOutput extends Error {}

/** Waits until the bytes are taken, so that a slow reader slows us and a closed pipe stops us. */
export function print(data: string | Uint8Array): Promise<void> {
  return new Promise((resolve, reject) =>
    process.stdout.write(data, (error) => {
      if (!error) resolve();
      else if ((error as NodeJS.ErrnoException).code === 'EPIPE') reject(new ClosedOutput());
      else reject(commandError('io', `Cannot write the output: ${messageOf(error)}.`));
    }),
  );
}

/** Text from a file must not be able to steer the terminal. */
export const escapeControls = (text: string): string =>
  text.replace(
    /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu,
    (char) =>
      ({ '\n': '\\n', '\r': '\\r', '\t': '\\t' })[char] ?? `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

export const countText = (count: number, noun: string, plural = `${noun}s`): string =>
  `${groupDigits(count)} ${count === 1 ? noun : plural}`;

export function sizeText(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(bytes, 1)) / 3));
  return power === 0 ? countText(bytes, 'byte') : `${(bytes / 1000 ** power).toFixed(1)} ${'kMGT'[power - 1]}B`;
}

function progressText({ unit, done, total }: Progress, seconds: number): string {
  const amount = (count: number): string => (unit === 'bytes' ? sizeText(count) : `${groupDigits(count)} ${unit}`);
  const left =
    total && done > 0 && done < total ? `, about ${Math.ceil(((total - done) * seconds) / done)} s left` : '';
  return `${amount(done)}, ${amount(done / seconds)} a second${left}`;
}

export class Terminal {
  /** Whether only warnings and errors are said. */
  isQuiet = false;
  /** Whether data was skipped. */
  lostData = false;
  /** Whether a comparison has found a difference. */
  foundDifference = false;
  private readonly controller = new AbortController();
  private readonly started = performance.now();
  private shownAt = this.started;
  private progressShown = false;

  readonly task: Task = {
    signal: this.controller.signal,
    notify: withoutRepeats(({ level, message }) => {
      this.lostData ||= level === 'loss';
      if (level === 'info') this.remark(`note: ${message}`);
      else this.say(`warning: ${message}`);
    }),
    progress: (progress) => {
      const now = performance.now();
      if (now - this.shownAt < PROGRESS_INTERVAL_MS || !process.stderr.isTTY || this.isQuiet) return;
      this.shownAt = now;
      this.progressShown = true;
      process.stderr.write(`\r\x1b[K${progressText(progress, this.seconds)}`);
    },
  };

  get seconds(): number {
    return (performance.now() - this.started) / 1000;
  }

  /** The first Ctrl+C stops the work and removes its drafts; a second ends the process at once. */
  cancelOnSignals(): void {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => this.controller.abort());
  }

  clearProgress(): void {
    if (this.progressShown) process.stderr.write('\r\x1b[K');
    this.progressShown = false;
  }

  /** Says what the user can do without. */
  remark(line: string): void {
    if (!this.isQuiet) this.say(line);
  }

  say(line: string): void {
    this.clearProgress();
    process.stderr.write(`${escapeControls(line)}\n`);
  }
}
