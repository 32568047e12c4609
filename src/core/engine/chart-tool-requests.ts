// Carries out the requests of the chart's tools.
import { findEvents } from '../analysis/chart-tools/events';
import { histogram } from '../analysis/chart-tools/histogram';
import { passOf } from '../analysis/chart-tools/line';
import type { Line } from '../analysis/chart-tools/line';
import { measure } from '../analysis/chart-tools/measure';
import { onChartClock, withOwnLine } from '../analysis/chart-tools/open-line';
import { scatter } from '../analysis/chart-tools/scatter';
import { spectrum } from '../analysis/chart-tools/spectrum';
import type { ChartToolRequests, Measured, ToolRequest } from '../model/chart-tools';
import { TidescopeError } from '../model/errors';
import { engineMessages } from '../model/messages/engine';
import type { ReplyOf, RequestOf } from '../model/protocol';
import type { Task } from '../model/task';
import { openLine } from './chart-lines';
import type { Context } from './context';

/** `work` is given one of the request's lines twice: as it is drawn, and in the times that its source has. */
async function withLine<Result>(
  { lines, range, clock }: ToolRequest,
  index: number,
  context: Context,
  task: Task,
  work: (line: { drawn: Line; own: Line }) => Promise<Result>,
): Promise<Result> {
  if (range.from > range.to) throw new TidescopeError('usage', engineMessages.chartRangeBackwards());
  const { charts, ownClock, mapping } = await openLine(lines[index], clock, context, task);
  const wanted = { id: lines[index].series, range: mapping.toOwn(range), unit: ownClock.unit };
  return withOwnLine(charts, wanted, task, (own) =>
    work({ own, drawn: onChartClock(own, mapping, range, clock.unit) }),
  );
}

export const CHART_TOOL_HANDLERS: {
  [M in keyof ChartToolRequests]: (request: RequestOf<M>, context: Context, task: Task) => Promise<ReplyOf<M>>;
} = {
  async measure({ area, gapTicks = Infinity, ...request }, context, task) {
    const measured: Measured[] = [];
    for (const index of request.lines.keys()) {
      const part = passOf(task, index, request.lines.length);
      measured.push(await withLine(request, index, context, part, ({ drawn }) => measure(drawn, area, gapTicks, part)));
    }
    return measured;
  },
  histogram: (request, context, task) =>
    withLine(request, 0, context, task, ({ own }) => histogram(own, request.bins, task)),
  scatter: ({ gapTicks = Infinity, ...request }, context, task) =>
    withLine(request, 0, context, task, (x) =>
      withLine(request, 1, context, task, (y) => scatter({ x: x.drawn, y: y.drawn, gapTicks }, task)),
    ),
  // A coarser clock, or a shift across a change of the clocks, would distort the spacings.
  spectrum: (request, context, task) =>
    withLine(request, 0, context, task, ({ own }) => spectrum(own, request.segmentLength, task)),
  findEvents: ({ condition, leastTicks, gapTicks = Infinity, ...request }, context, task) =>
    withLine(request, 0, context, task, ({ drawn }) => findEvents(drawn, { condition, leastTicks, gapTicks }, task)),
};
