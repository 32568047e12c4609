// Carries out the request to compare two views, series by series.
import { compareSets } from '../analysis/diff/compare-sets';
import type { Side } from '../analysis/diff/compare-sets';
import { emptySet } from '../analysis/series-set';
import type { SeriesSet } from '../analysis/series-set';
import type { Source } from '../connectors/source';
import { hasTable } from '../export/new-table';
import type { DiffReport } from '../model/diff';
import { TidescopeError } from '../model/errors';
import { diffMessages as say } from '../model/messages/diff';
import type { RequestOf } from '../model/protocol';
import type { Selection, SourceRef, View } from '../model/selection';
import { createNotice } from '../model/task';
import type { Task } from '../model/task';
import { boundsOf, convertTime, guessTimeUnit } from '../model/time';
import type { TimeRange, TimeUnit } from '../model/time';
import { isText } from '../model/types';
import { isSelection } from './keys';
import type { Context } from './context';
import { hasGuessedTypes, openSeriesSet } from './series-sets';

const isNotFound = (error: unknown): boolean => error instanceof TidescopeError && error.code === 'not-found';

/** The bounds, in a unit, that take in the same instants as a range. */
export function boundsIn(unit: TimeUnit, { from, to }: TimeRange, own: TimeUnit): Pick<Selection, 'from' | 'to'> {
  return boundsOf({ from: -convertTime(-from, own, unit), to: convertTime(to, own, unit) });
}

/**
 * Has a flat file read as the other side suggests: with its tags, and with its texts as texts. A tag that never changes
 * would otherwise be taken for a series, and the text 007 for a number.
 */
function guidedBy({ devices }: SeriesSet, ref: SourceRef, source: Source): SourceRef {
  const columns = new Set(source.rows!.firstRows().fields.map(({ name }) => name));
  const schemas = new Set(devices.map(({ schema }) => schema?.name));
  const declared = schemas.size === 1 ? (devices[0].schema?.columns ?? []) : [];
  const tags = declared.filter(({ category }) => category === 'tag').map(({ name }) => name);
  const hasTags = tags.length > 0 && tags.every((name) => columns.has(name));
  const isTextColumn = new Map(hasTags ? tags.map((name) => [name, true]) : []);
  for (const { device, measurements } of devices)
    for (const { name, type } of measurements)
      for (const column of [name, `${device.path}.${name}`].filter((each) => columns.has(each)))
        isTextColumn.set(column, isText(type) && isTextColumn.get(column) !== false);
  const texts = hasGuessedTypes(source) ? [...isTextColumn].filter(([, isText]) => isText) : [];
  const types = { ...Object.fromEntries(texts.map(([name]) => [name, 'STRING' as const])), ...ref.flat?.types };
  return { ...ref, ...(hasTags && { deviceColumns: ref.deviceColumns ?? tags }), flat: { ...ref.flat, types } };
}

/** Opens one side. One selection is given for both, and a table or a pattern in it may be a name of the other side's. */
class SideOpener {
  /** Whether none of the patterns matched. */
  isUnmatched = false;

  constructor(
    readonly view: View,
    readonly source: Source,
    private readonly context: Context,
    private readonly task: Task,
  ) {}

  private open(view: View): Promise<SeriesSet> {
    return openSeriesSet(view, this.context, this.task);
  }

  /** A file is read whole to find the series under other names. A server is only asked for them with or without root. */
  private async openUnderOtherNames({ source, selection }: View): Promise<SeriesSet> {
    const { remote, clock } = this.source.info;
    const respelled = selection.patterns!.map((each) => (each.startsWith('root.') ? each.slice(5) : `root.${each}`));
    const view = {
      source: { ...source, onlySeries: undefined },
      selection: { ...selection, patterns: remote ? respelled : [] },
    };
    return this.open(view).catch((error) => (isNotFound(error) ? emptySet(clock) : Promise.reject(error)));
  }

  /** `guide` is the other side's series, if they have been opened. */
  async openSide(other: SideOpener, guide?: SeriesSet): Promise<Side> {
    const { source } = this;
    const isFlat = source.rows !== undefined;
    const side = { isFlat, hasGuessedTypes: hasGuessedTypes(source) };
    if (!isSelection(this.view)) return { ...side, isFlat: true, set: await this.open(this.view) };
    const { table, patterns } = this.view.selection;
    const lacksTable = table !== undefined && !hasTable(source.info, table) && hasTable(other.source.info, table);
    const view = {
      source: isFlat && guide ? guidedBy(guide, this.view.source, source) : this.view.source,
      selection: { ...this.view.selection, table: lacksTable ? undefined : table },
    };
    const set = await this.open(view).catch((error) => {
      if (!isNotFound(error) || !patterns?.length || other.isUnmatched) throw error;
      this.isUnmatched = true;
      return this.openUnderOtherNames(view);
    });
    // A tree that was made from several tables holds the series of the others too.
    const mayHaveOthers = this.isUnmatched || (lacksTable && !isFlat && other.source.info.tables.length > 1);
    if (mayHaveOthers)
      this.task.notify(createNotice('info', 'general', say.othersLeftOut({ title: source.info.title })));
    return { ...side, set, mayHaveOthers };
  }
}

/**
 * Small integer times, such as those since the start of a test, are guessed to be milliseconds whatever they are. They
 * take the other side's finer unit if the two then end nearer together.
 */
function withLikelyUnit(side: Side, { info }: Source, { set: other }: Side): Side {
  const { clock, range } = side.set;
  if (!info.unitGuessed || clock.unit !== 'ms' || !range || !other.range || guessTimeUnit(other.range) !== 'ms')
    return side;
  const { unit } = other.clock;
  const distance = (time: bigint): number => Math.abs(Number(time - other.range!.to));
  const isNearer = distance(range.to) < distance(convertTime(range.to, 'ms', unit));
  return isNearer ? { ...side, set: { ...side.set, clock: { ...clock, unit } } } : side;
}

/** An integer bound is in the first source's unit. */
function withBoundsFor(view: View, unit: TimeUnit, own: TimeUnit): View {
  const { from, to } = view.selection;
  const [first, last] = [from, to].map((text) => (/^-?\d+$/.test(text?.trim() ?? '') ? BigInt(text!) : undefined));
  const bounds = boundsIn(unit, { from: first ?? 0n, to: last ?? 0n }, own);
  const selection = {
    ...view.selection,
    from: first === undefined ? from : bounds.from,
    to: last === undefined ? to : bounds.to,
  };
  return { ...view, selection };
}

export async function diffRequested(
  { view, other, tolerance = 0, ignoresOthers }: RequestOf<'diff'>,
  context: Context,
  task: Task,
): Promise<DiffReport> {
  if (!(tolerance >= 0)) throw new TidescopeError('usage', say.badTolerance({ text: String(tolerance) }));
  const { sources, scope } = context;
  const [first, second] = [
    await sources.borrow(view.source, scope, task),
    await sources.borrow(other.source, scope, task),
  ];
  // The unit and the table of a flat file are a guess until it has been read.
  const needsFacts = [view, other].some(({ selection }) => selection.from ?? selection.to ?? selection.table);
  if (needsFacts) for (const source of [first, second]) await source.rows?.readThrough(task);
  const a = new SideOpener(view, first, context, task);
  const b = new SideOpener(withBoundsFor(other, second.info.clock.unit, first.info.clock.unit), second, context, task);
  // The side that knows more of its own tags and types guides the reading of the other.
  const knowledgeOf = (source: Source): number => Number(!source.rows) + Number(!hasGuessedTypes(source));
  const [leader, follower] = knowledgeOf(second) > knowledgeOf(first) ? [b, a] : [a, b];
  const led = await leader.openSide(follower);
  const followed = await follower.openSide(leader, led.set);
  const [ownA, ownB] = leader === a ? [led, followed] : [followed, led];
  const [sideA, sideB] = [withLikelyUnit(ownA, first, ownB), withLikelyUnit(ownB, second, ownA)];
  const mayHaveOthers = sideB.mayHaveOthers || ignoresOthers;
  return compareSets({ a: sideA, b: { ...sideB, mayHaveOthers }, tolerance }, task);
}
