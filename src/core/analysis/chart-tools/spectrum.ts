// The spectrum of a series. No sample is dropped to save time, since that would fold fast changes onto slow ones.
import { SHORTEST_SEGMENT } from '../../model/chart-tools';
import type { Spectrum } from '../../model/chart-tools';
import { TidescopeError } from '../../model/errors';
import { chartToolMessages } from '../../model/messages/chart-tools';
import type { Task } from '../../model/task';
import { TICKS_PER_SECOND } from '../../model/time';
import { Spacings } from '../summary/spacings';
import { numbersOf, passOf, readPoints, spacingsOf } from './line';
import type { Line } from './line';
import { Welch } from './welch';

/** A spacing of more steps than this is a gap, which is not interpolated. */
const GAP_STEPS = 10;
/** Unless the user asks for longer ones. Longer segments part closer frequencies, and average out less noise. */
const USUAL_LONGEST_SEGMENT = 1 << 16;

/** Is given each sample's value, and the ticks since the sample before it. Those are NaN for the first. */
type Visit = (value: number, spacing: number) => void;

/** The samples are the finite points, and of several at one time the last. Returns how many points are not samples. */
async function visitSamples(line: Line, task: Task, visit: Visit): Promise<number> {
  // A sample waits until a later time shows that it is the last of its own.
  const waiting = { value: NaN, spacing: NaN, ticksSince: NaN };
  let skipped = 0;
  let previous: bigint | undefined;
  for await (const points of readPoints(line, line.range, task)) {
    const [values, spacings] = [numbersOf(points), spacingsOf(points.times, previous)];
    for (let row = 0; row < values.length; row++) {
      waiting.ticksSince += spacings[row];
      if (!Number.isFinite(values[row])) {
        skipped++;
        continue;
      }
      if (waiting.ticksSince === 0) skipped++;
      else {
        if (!Number.isNaN(waiting.value)) visit(waiting.value, waiting.spacing);
        waiting.spacing = waiting.ticksSince;
      }
      waiting.value = values[row];
      waiting.ticksSince = 0;
    }
    previous = points.times.at(-1);
  }
  if (!Number.isNaN(waiting.value)) visit(waiting.value, waiting.spacing);
  return skipped;
}

/** The median spacing, and how many samples there are if all their spacings are the same. */
async function findStep(line: Line, task: Task): Promise<{ stepTicks: number; evenSamples?: number }> {
  for (let spacings = new Spacings(); ;) {
    let [same, repeats, changes] = [0, 0, 0];
    await visitSamples(line, task, (_, spacing) => {
      if (Number.isNaN(spacing)) return;
      if (spacing !== same && repeats > 0) {
        spacings.add(same, repeats);
        repeats = 0;
        changes++;
      }
      same = spacing;
      repeats++;
    });
    if (changes === 0) return { stepTicks: same, evenSamples: repeats ? repeats + 1 : undefined };
    spacings.add(same, repeats);
    const median = spacings.median();
    if (typeof median === 'number') return { stepTicks: median };
    spacings = median;
  }
}

type Sink = Pick<Welch, 'add' | 'endStretch'>;
type Unevenness = Pick<Spectrum, 'isResampled' | 'crowded' | 'gaps' | 'skipped'> & { samples: number };

/** Gives the sink a value at every step from the start of each stretch, on straight lines between the samples. */
async function sampleEvenly(line: Line, stepTicks: number, sink: Sink, task: Task): Promise<Unevenness> {
  const found = { isResampled: false, crowded: 0, gaps: 0, samples: 0 };
  let before = 0;
  /** How long after the sample `before` the next value is due. */
  let due = 0;
  const skipped = await visitSamples(line, task, (value, spacing) => {
    if (spacing <= GAP_STEPS * stepTicks) {
      if (spacing !== stepTicks) found.isResampled = true;
      if (spacing < stepTicks / 2) found.crowded++;
      for (; due <= spacing; due += stepTicks, found.samples++)
        sink.add(due === spacing ? value : before + ((value - before) * due) / spacing);
      due -= spacing;
    } else {
      if (found.samples > 0) found.gaps++;
      sink.endStretch();
      sink.add(value);
      found.samples++;
      due = stepTicks;
    }
    before = value;
  });
  sink.endStretch();
  return { ...found, skipped };
}

async function findLongestStretch(line: Line, stepTicks: number, task: Task): Promise<number> {
  let [length, longest] = [0, 0];
  const endStretch = (): void => {
    longest = Math.max(longest, length);
    length = 0;
  };
  await sampleEvenly(line, stepTicks, { add: () => void length++, endStretch }, task);
  return longest;
}

const powerOfTwoWithin = (count: number): number => 2 ** Math.floor(Math.log2(count));

export async function spectrum(line: Line, askedLength: number | undefined, task: Task): Promise<Spectrum> {
  const { stepTicks, evenSamples } = await findStep(line, passOf(task, 0, 3));
  const longest = evenSamples ?? (await findLongestStretch(line, stepTicks, passOf(task, 1, 3)));
  if (longest < SHORTEST_SEGMENT)
    throw new TidescopeError('usage', chartToolMessages.tooFewSamples({ least: SHORTEST_SEGMENT, found: longest }));
  const wanted = askedLength ?? Math.min(USUAL_LONGEST_SEGMENT, longest / 2);
  const segmentLength = powerOfTwoWithin(Math.max(SHORTEST_SEGMENT, Math.min(wanted, longest)));
  const welch = new Welch(segmentLength);
  const { samples, ...unevenness } = await sampleEvenly(line, stepTicks, welch, passOf(task, 2, 3));
  const { segments, unused } = welch;
  const stepSeconds = stepTicks / Number(TICKS_PER_SECOND[line.unit]);
  return {
    ...unevenness,
    stepSeconds,
    segmentLength,
    segments,
    amplitudes: welch.amplitudes(),
    unusedShare: unused / samples,
  };
}
