// What makes the stored state of a chart's tools fit to open.
import * as v from 'valibot';
import { AREA_RULES, CHART_TOOLS, COMPARISONS, SECONDS_PER } from './chart-tools';
import type { EventSearch, RateUnit, SavedChartTools } from './chart-tools';
import { objectOf, optionalFlag, optionalNumber, optionalRawRange, optionalText } from './schema';

const search = objectOf<EventSearch>()({
  series: v.string(),
  comparison: v.picklist(COMPARISONS),
  limit: v.string(),
  otherLimit: optionalText,
  leastLength: optionalText,
  within: optionalRawRange,
});

export const chartToolsSchema = objectOf<SavedChartTools>()({
  open: v.optional(v.picklist(CHART_TOOLS)),
  cursors: optionalRawRange,
  rateUnit: v.optional(v.picklist(Object.keys(SECONDS_PER) as RateUnit[])),
  area: v.optional(v.picklist(AREA_RULES)),
  gap: optionalText,
  series: optionalText,
  against: optionalText,
  bins: optionalNumber,
  segmentLength: optionalNumber,
  spectrumScale: v.optional(v.picklist(['amplitude', 'density'])),
  isLogarithmic: optionalFlag,
  search: v.optional(search),
});
