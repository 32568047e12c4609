import { useEffect, useRef } from 'react';
import type { TimeRange } from '../../core/model/time';
import type { Link } from '../state/link';

/**
 * While a tab follows its source, a zoom that reaches the last point keeps its width and moves on with the data.
 * `whole` is the range of the charted series in the source's `version`.
 */
export function useZoomAtEnd(
  link: Link,
  follows: boolean,
  whole: TimeRange | undefined,
  version: string | undefined,
): void {
  const last = useRef<{ end: bigint; version: string }>(undefined);
  const end = whole?.to;
  useEffect(() => {
    if (end === undefined || version === undefined) return;
    const before = last.current;
    last.current = { end, version };
    const { zoom } = link.getState();
    if (!follows || !zoom || !before || before.version === version || zoom.to < before.end || end === zoom.to) return;
    link.slideZoom?.({ from: zoom.from + end - zoom.to, to: end });
  }, [link, follows, end, version]);
}
