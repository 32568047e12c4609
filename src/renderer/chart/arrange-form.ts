// The fields of the dialog that arranges a chart, and the setup that they stand for.
import type { AxisSetup, LineStyle } from '../../core/model/chart-setup';
import { isLimit } from '../../core/model/chart-tools';
import { keyOf } from '../state/key';
import { t } from '../text/text';
import { axisSetupOf } from './axis';
import { lineSetupOf, moveLine, withLine } from './setup';
import type { LanePlace, Setup } from './setup';

/** A setup that is being edited, with the ids in each lane as they would be drawn, and those of the lines of numbers. */
export interface Draft {
  setup: Setup;
  lanes: string[][];
  numeric: string[];
}

export interface AxisFields {
  isLog: boolean;
  min: string;
  max: string;
}

export interface LineForm {
  id: string;
  place: LanePlace;
  isOnRight: boolean;
  style: LineStyle;
  limits: string;
  /** Set once the user has changed one of them. Until then they are those of the axis that the line is to be on. */
  axis?: AxisFields;
}

export function formOf({ setup, lanes }: Draft, id: string): LineForm {
  const { isOnRight = false, style = 'line', limits = [] } = lineSetupOf(setup, id);
  return {
    id,
    place: { lane: lanes.findIndex((ids) => ids.includes(id)) },
    isOnRight,
    style,
    limits: limits.join(', '),
  };
}

/** The lines that will be on the same axis as the form's, itself included. */
function linesOnAxis({ setup, lanes, numeric }: Draft, { id, place, isOnRight }: LineForm): string[] {
  const lane = moveLine(lanes, id, place).find((ids) => ids.includes(id))!;
  const isOnSide = (other: string): boolean =>
    other === id || Boolean(lineSetupOf(setup, other).isOnRight) === isOnRight;
  return numeric.filter((other) => lane.includes(other) && isOnSide(other));
}

export function axisFieldsOf(draft: Draft, form: LineForm): AxisFields {
  const { isLog = false, min, max } = axisSetupOf(linesOnAxis(draft, form).map((id) => lineSetupOf(draft.setup, id)));
  return form.axis ?? { isLog, min: String(min ?? ''), max: String(max ?? '') };
}

/** The draft with the form's changes, or else what is wrong with the form. */
export function applyForm(draft: Draft, form: LineForm): Draft | string {
  const { id, place, isOnRight, style } = form;
  const fields = axisFieldsOf(draft, form);
  const ends = [fields.min.trim(), fields.max.trim()];
  // A comma alone parts no numbers, since 1,500 or 1,5 would be misread as two.
  const limitTexts = form.limits.split(/[,;]?\s+|[;，；]/).filter(Boolean);
  const texts = [...ends.filter(Boolean), ...limitTexts];
  const bad = texts.find((text) => !isLimit(text));
  if (bad !== undefined) return t('notAPlainNumber', { text: bad });
  if (fields.isLog && texts.some((text) => Number(text) <= 0)) return t('logNeedsPositive');
  const [min, max] = ends.map((text) => (text ? Number(text) : undefined));
  if (min !== undefined && max !== undefined && min >= max) return t('axisBackwards');

  const limits = limitTexts.length > 0 ? [...new Set(limitTexts.map(Number))] : undefined;
  let setup = withLine(draft.setup, id, { isOnRight: isOnRight || undefined, style, limits });
  const axis: AxisSetup = { min, max, isLog: fields.isLog || undefined };
  for (const other of form.axis ? linesOnAxis(draft, form) : [])
    setup = withLine(setup, other, { axis: keyOf(axis) === '{}' ? undefined : axis });
  return { ...draft, setup, lanes: moveLine(draft.lanes, id, place) };
}
