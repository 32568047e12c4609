import { useState } from 'react';
import type { Method, RequestOf } from '../../core/model/protocol';
import type { Notice } from '../../core/model/task';
import { keyOf } from '../state/key';
import { useRequest } from './use-request';
import type { Answer } from './use-request';

/** A request whose notices belong to its answer, and not to the tab. */
export function useNoticedRequest<M extends Method>(
  method: M,
  request: RequestOf<M> | undefined,
  delayMs?: number,
): Answer<M> & { notices: Notice[] } {
  const key = keyOf(request);
  const [heard, setHeard] = useState<{ key?: string; notices: Notice[] }>({ notices: [] });
  const notify = (notice: Notice): void =>
    setHeard((before) => {
      const known = before.key === key ? before.notices : [];
      return known.some(({ message }) => message === notice.message) ? before : { key, notices: [...known, notice] };
    });
  const answer = useRequest(method, request, { notify, delayMs });
  const isCurrent = request && (heard.key === key || heard.key === keyOf(answer.answered));
  return { ...answer, notices: isCurrent ? heard.notices : [] };
}
