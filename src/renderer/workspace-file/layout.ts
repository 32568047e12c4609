// Carries what has been set up in one tab over to another source with the same series.
import type { SavedTab } from '../../core/model/desktop';
import { formulaId } from '../../core/model/formulas';
import { defaultDeviceOf, stemOfName, tableDevicePath } from '../../core/model/paths';
import { deviceIdOf, groupId, idOfDevice, isGroupId } from '../../core/model/picks';
import type { SourceRef } from '../../core/model/selection';
import { withoutAddedLines } from '../chart/setup';
import { baseName } from '../state/tab';

/** The device of a flat file's bare columns, and the table that it is if it has tags. Both are named after the file. */
export function ownNamesOf({ device, locations }: SourceRef): { device: string; table: string } {
  const name = baseName(locations[0]);
  return { device: device ?? defaultDeviceOf(name), table: stemOfName(name) };
}

/** Applies a change to every text in a piece of JSON, keys included. */
export function withTexts<Value>(value: Value, change: (text: string) => string): Value {
  if (typeof value === 'string') return change(value) as Value;
  if (Array.isArray(value)) return value.map((item: unknown) => withTexts(item, change)) as Value;
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [change(key), withTexts(item, change)]),
  ) as Value;
}

type Layout = Omit<SavedTab, 'source'>;

const escapeRegExp = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

/** Series are named by ids in ticks and charts, and by paths in columns, filters and SQL. Devices below it stay. */
function renameDevice(layout: Layout, from: string, to: string): Layout {
  const [oldId, newId] = [from, to].map((path) => idOfDevice(path, undefined));
  const ownPaths = new RegExp(`${escapeRegExp(from)}\\.(?![\\p{L}\\p{N}_]*\\.)`, 'gu');
  return withTexts(layout, (text) =>
    deviceIdOf(text) === oldId ? newId + text.slice(oldId.length) : text.replace(ownPaths, () => `${to}.`),
  );
}

function renameTable(layout: Layout, from: string, to: string): Layout {
  const [oldId, newId] = [from, to].map((table) => groupId([table]));
  const [oldPath, newPath] = [from, to].map((table) => `${tableDevicePath(table, [])}.`);
  const ownPaths = new RegExp(`(?<![\\w.])${escapeRegExp(oldPath)}`, 'g');
  const { selection, ...rest } = withTexts(layout, (text) =>
    text.startsWith(oldId) ? newId + text.slice(oldId.length) : text.replace(ownPaths, () => newPath),
  );
  const inTable = <Part extends { table?: string }>(part: Part): Part =>
    part.table === from ? { ...part, table: to } : part;
  return { ...rest, selection: { ...inTable(selection), formulas: selection.formulas?.map(inTable) } };
}

/** A layout names no source, so applying one from somebody else's file contacts nobody. */
function withoutGuests(model: SavedTab): SavedTab {
  if (!model.guests) return model;
  const ofGuests = model.chartSetup?.added?.filter(({ guest }) => guest !== undefined).map(({ id }) => id) ?? [];
  return { ...model, ...withoutAddedLines(model, ofGuests), guests: undefined };
}

/** The times of one source seldom suit another, so all that names a time is left behind. */
export function withLayout(source: SourceRef, model: SavedTab, areNamedByFile: boolean): SavedTab {
  const {
    source: other,
    relativeRange,
    zoom,
    follow,
    selection,
    chartSetup,
    chartTools,
    ...rest
  } = withoutGuests(model);
  const search = chartTools?.search && { ...chartTools.search, within: undefined };
  const layout = {
    ...rest,
    selection: { ...selection, from: undefined, to: undefined },
    chartSetup: chartSetup && { ...chartSetup, shift: undefined },
    chartTools: chartTools && { ...chartTools, search, cursors: undefined },
  };
  if (!areNamedByFile) return { ...layout, source };
  const [from, to] = [other, source].map(ownNamesOf);
  return { ...renameTable(renameDevice(layout, from.device, to.device), from.table, to.table), source };
}

/** The ids of the stored series that a tab ticks or charts one by one. */
export function seriesNamedBy({ selection: { picks = [], formulas = [] }, charted = [] }: SavedTab): string[] {
  const computed = formulas.map(formulaId);
  const ticked = picks.filter(({ on }) => on).map(({ id }) => id);
  return [...new Set([...charted, ...ticked])].filter((id) => !isGroupId(id) && !computed.includes(id));
}
