// What makes the stored setup of a chart fit to open.
import * as v from 'valibot';
import { LINE_STYLES } from '../core/model/chart-setup';
import type { AddedLine, AxisSetup, ChartSetup } from '../core/model/chart-setup';
import { objectOf, optionalFlag, optionalNumber, optionalShift, optionalText } from '../core/model/schema';

const finite = v.pipe(v.number(), v.finite());

const line = objectOf<NonNullable<ChartSetup['lines']>[number]>()({
  id: v.string(),
  style: v.optional(v.picklist(LINE_STYLES)),
  isOnRight: optionalFlag,
  axis: v.optional(objectOf<AxisSetup>()({ min: v.optional(finite), max: v.optional(finite), isLog: optionalFlag })),
  limits: v.optional(v.array(finite)),
  shift: optionalShift,
});

const added = objectOf<AddedLine>()({
  id: v.string(),
  series: v.string(),
  guest: optionalNumber,
  table: optionalText,
  beside: optionalText,
});

export const chartSetupSchema = objectOf<ChartSetup>()({
  lanes: v.optional(v.array(v.array(v.string()))),
  lines: v.optional(v.array(line)),
  added: v.optional(v.array(added)),
  shift: optionalShift,
});
