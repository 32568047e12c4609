/** What the command palette can ask of a chart. Each is also the key of its text. */
export const CHART_ACTIONS = [
  'arrangeLanes',
  'arrangeSecondAxis',
  'arrangeRange',
  'arrangeLimits',
  'arrangeStyle',
  'addFromTab',
  'compareDayBefore',
  'compareWeekBefore',
  'shiftInTime',
  'shiftByDragging',
  'makeStartsMeet',
  'resetChart',
  'copyChart',
  'saveChartPng',
  'saveChartSvg',
] as const;

export type ChartAction = (typeof CHART_ACTIONS)[number];
