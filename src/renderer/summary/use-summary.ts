// The engine's summary of a tab: the figures first, and their quality on request.
import { useState } from 'react';
import type { View } from '../../core/model/selection';
import { hasNoSeries } from '../analysis/scope';
import { useNoticedRequest } from '../engine/use-noticed-request';
import { isRefreshOf } from '../engine/versions';
import { keyOf } from '../state/key';

type SummaryAnswer = ReturnType<typeof useNoticedRequest<'summary'>>;

export interface Summary {
  /** The fullest answer so far. */
  shown: SummaryAnswer;
  /** Set while the figures are shown without the quality that was asked for. */
  awaited?: SummaryAnswer;
  /** Set while a server waits for the user to agree. */
  fetch?(): void;
}

/**
 * Files are summed up again whenever `wanted` changes, but not while the summary is out of sight. A server sends every
 * point each time, so it is only asked once the user has agreed, and not again when its tab is refreshed.
 */
export function useSummary(wanted: View, { isShown, isRemote }: { isShown: boolean; isRemote: boolean }): Summary {
  const [held, setHeld] = useState<View>();
  const isHeld = keyOf(held) === keyOf(wanted);
  if (isShown && !isRemote && !isHeld) setHeld(wanted);
  const needsConsent = isShown && isRemote && !isHeld && !isRefreshOf(held && { view: held }, { view: wanted });
  if (needsConsent && held) setHeld(undefined);

  const view = held && !hasNoSeries(held.selection) ? held : undefined;
  const wantsQuality = view?.summary === 'quality';
  const skipsFigures = isRemote && wantsQuality;
  const figures = useNoticedRequest(
    'summary',
    view && !skipsFigures ? { view: { ...view, summary: 'figures' } } : undefined,
  );
  const quality = useNoticedRequest('summary', wantsQuality && (isRemote || figures.reply) ? { view } : undefined);
  if (skipsFigures || quality.reply) return { shown: quality };
  return {
    shown: figures,
    awaited: wantsQuality && figures.reply ? quality : undefined,
    fetch: isRemote && !held ? () => setHeld(wanted) : undefined,
  };
}
