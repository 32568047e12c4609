// What the chart's tools are asked and what they answer. docs/chart-tools.md defines each figure.
import type { ChartLine } from './chart';
import type { Clock, TimeRange } from './time';
import { isPlainNumber } from './value-text';

export const CHART_TOOLS = ['measure', 'histogram', 'scatter', 'spectrum', 'events'] as const;
export type ChartTool = (typeof CHART_TOOLS)[number];

export const COMPARISONS = ['>', '>=', '<', '<=', '=', '<>', 'between', 'outside'] as const;
export type LimitComparison = (typeof COMPARISONS)[number];

/** The units of time of slopes and integrals, in seconds. */
export const SECONDS_PER = { s: 1, min: 60, h: 3600, d: 86_400 };
export type RateUnit = keyof typeof SECONDS_PER;

/** How an integral joins the points. A boolean always has steps. */
export const AREA_RULES = ['trapezoids', 'steps'] as const;
export type AreaRule = (typeof AREA_RULES)[number];

export const MAX_LISTED_EVENTS = 20_000;
export const MAX_BINS = 1000;
export const SHORTEST_SEGMENT = 16;
export const LONGEST_SEGMENT = 1 << 20;
export const SCATTER_CELLS = { columns: 360, rows: 160 };

/** Limits are text, so that a 64-bit integer keeps its digits. A boolean is 0 or 1. */
export interface Condition {
  comparison: LimitComparison;
  limit: string;
  /** The other end of `between` and `outside`. Both ends count as between. */
  otherLimit?: string;
}

export const hasTwoLimits = (comparison: LimitComparison): boolean =>
  comparison === 'between' || comparison === 'outside';

export const isLimit = (text = ''): boolean => isPlainNumber(text.trim()) && Number.isFinite(Number(text));

/** A stored value, spelled exactly. */
export interface KnownValue {
  time: bigint;
  text: string;
}

/** One series between two cursors. Lengths of time are in ticks of the chart's clock. */
export interface Measured {
  /** The last known values at the earlier and the later cursor. */
  first?: KnownValue;
  last?: KnownValue;
  /** A bigint for integers. Absent unless both values are finite. */
  difference?: number | bigint;
  /** The points from one cursor to the other, and how many of them are NaN or infinite. */
  count: number;
  nonFinite: number;
  /** Of the finite points. */
  mean?: number;
  /** The area under the finite points in value × ticks, and the ticks that it covers. */
  integral: number;
  coveredTicks: number;
  /** The longest spacing that the area covers. */
  longestHoldTicks: number;
}

export interface Histogram {
  /** One more than there are bins. A bin holds its lower edge and not its upper one. Empty without finite points. */
  edges: number[];
  counts: number[];
  nonFinite: number;
}

export interface ValueRange {
  min: number;
  max: number;
}

export interface Scatter {
  pairs: number;
  /** Points of the Y series that had no known X, and pairs with a value that is not finite. */
  unmatched: number;
  nonFinite: number;
  /** How many pairs have an X from an earlier time, and the age in ticks of the oldest such X. */
  held: number;
  longestHoldTicks: number;
  x: ValueRange;
  y: ValueRange;
  /** The number of pairs in each of `SCATTER_CELLS`, row by row from the lowest Y. */
  cells: Float64Array;
  /** Pearson's. Absent if either series does not vary. */
  correlation?: number;
}

export interface Spectrum {
  /** The spacing of the samples that were transformed. */
  stepSeconds: number;
  segmentLength: number;
  segments: number;
  /** For the frequencies from 0 to half the sampling rate, in equal steps: the amplitude of a sine. */
  amplitudes: Float64Array;
  /** Set if the samples were uneven, and were interpolated at every step. */
  isResampled: boolean;
  /** Spacings of less than half a step. What changes that fast can appear at a lower frequency. */
  crowded: number;
  gaps: number;
  /** Points that were left out: those that are not finite, and all but the last of one time. */
  skipped: number;
  /** The share of the samples that lie in stretches shorter than a segment, and were left out. */
  unusedShare: number;
}

/** The Hann window spreads noise over this many frequency steps, which turns an amplitude into a density. */
export const NOISE_BANDWIDTH_BINS = 1.5;

export interface FoundEvent {
  start: bigint;
  end: bigint;
  peak: KnownValue;
  /** Set where the range, a gap or the end of the data hides what came before, or after. */
  isStartCut: boolean;
  isEndCut: boolean;
  longestHoldTicks: number;
}

export interface FoundEvents {
  /** The first `MAX_LISTED_EVENTS`. The figures below are of all. */
  events: FoundEvent[];
  count: number;
  totalTicks: bigint;
  /** Of all the points that were searched. Absent if there are fewer than two. */
  meanSpacingTicks?: number;
}

export interface ToolRequest {
  lines: ChartLine[];
  /** The chart's clock, on which the range, all lengths of time and the times of the answer are. */
  clock: Clock;
  range: TimeRange;
}

interface HoldingRequest extends ToolRequest {
  /** No value holds across a longer spacing than this. */
  gapTicks?: number;
}

/** Each takes one line, unless it says otherwise. */
export interface ChartToolRequests {
  /** For any number of lines. The cursors are the ends of the range. */
  measure(request: HoldingRequest & { area: AreaRule }): Measured[];
  /** The values' range is cut into at most `bins` parts. Round edges may add a bin. */
  histogram(request: ToolRequest & { bins: number }): Histogram;
  /** Pairs each point of the second line, Y, with the last known value of the first, X. */
  scatter(request: HoldingRequest): Scatter;
  /** `segmentLength` is a power of two. It is shortened if the data has no stretch of that length. */
  spectrum(request: ToolRequest & { segmentLength?: number }): Spectrum;
  findEvents(request: HoldingRequest & { condition: Condition; leastTicks: number }): FoundEvents;
}

/** A search for events, as the user gave it. */
export interface EventSearch extends Condition {
  series: string;
  /** A length of time such as `1 min`. */
  leastLength?: string;
  /** Raw integers. Absent for all of the chart's times. */
  within?: { from: string; to: string };
}

/** What a tab stores of its chart's tools. Series are named by their ids in the chart. */
export interface SavedChartTools {
  open?: ChartTool;
  /** Raw integers. */
  cursors?: { from: string; to: string };
  rateUnit?: RateUnit;
  area?: AreaRule;
  /** A length of time such as `5 min`. */
  gap?: string;
  series?: string;
  against?: string;
  bins?: number;
  segmentLength?: number;
  spectrumScale?: 'amplitude' | 'density';
  isLogarithmic?: boolean;
  search?: EventSearch;
}
