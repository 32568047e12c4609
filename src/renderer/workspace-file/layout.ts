// Carries what has been set up in one tab over to another source with the same series.
import type { SavedTab } from '../../core/model/desktop';
import { formulaId } from '../../core/model/formulas';
import { defaultDeviceOf } from '../../core/model/paths';
import { idOfDevice, isGroupId } from '../../core/model/picks';
import type { SourceRef } from '../../core/model/selection';
import { withoutAddedLines } from '../chart/setup';
import { baseName } from '../state/tab';

/** The device of a flat file's bare columns. It differs from file to file unless the user has named it. */
const ownDeviceOf = ({ device, locations }: SourceRef): string => device ?? defaultDeviceOf(baseName(locations[0]));

/** Applies a change to every text in a piece of JSON, keys included. */
export function withTexts<Value>(value: Value, change: (text: string) => string): Value {
  if (typeof value === 'string') return change(value) as Value;
  if (Array.isArray(value)) return value.map((item: unknown) => withTexts(item, change)) as Value;
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [change(key), withTexts(item, change)]),
  ) as Value;
}

/** Series are named by ids in ticks and charts, and by paths in columns, filters and SQL. */
function renameDevice<Value>(value: Value, from: string, to: string): Value {
  const [oldId, newId] = [from, to].map((path) => idOfDevice(path, undefined));
  return withTexts(value, (text) => text.replaceAll(oldId, () => newId).replaceAll(`${from}.`, () => `${to}.`));
}

/** A layout names no source, so applying one from somebody else's file contacts nobody. */
function withoutGuests(model: SavedTab): SavedTab {
  if (!model.guests) return model;
  const ofGuests = model.chartSetup?.added?.filter(({ guest }) => guest !== undefined).map(({ id }) => id) ?? [];
  return { ...model, ...withoutAddedLines(model, ofGuests), guests: undefined };
}

/** The times of one source seldom suit another, so all that names a time is left behind. */
export function withLayout(source: SourceRef, model: SavedTab, areFlat: boolean): SavedTab {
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
  return { ...(areFlat ? renameDevice(layout, ownDeviceOf(other), ownDeviceOf(source)) : layout), source };
}

/** The ids of the stored series that a tab ticks or charts one by one. */
export function seriesNamedBy({ selection: { picks = [], formulas = [] }, charted = [] }: SavedTab): string[] {
  const computed = formulas.map(formulaId);
  const ticked = picks.filter(({ on }) => on).map(({ id }) => id);
  return [...new Set([...charted, ...ticked])].filter((id) => !isGroupId(id) && !computed.includes(id));
}
