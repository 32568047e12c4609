// A file's preview: at once from its first rows, and then with the types that all of its rows give.
import { useState } from 'react';
import type { ErrorRecord } from '../../../core/model/errors';
import type { FlatFilePreview, RequestOf } from '../../../core/model/protocol';
import type { SourceRef } from '../../../core/model/selection';
import type { Notice, Progress } from '../../../core/model/task';
import { useRequest } from '../../engine/use-request';
import type { Answer } from '../../engine/use-request';
import { keyOf } from '../../state/key';

export interface PreviewState {
  /** While the next one loads, this is still the last one. */
  preview?: FlatFilePreview;
  /** Why the file cannot be read with the present choices. */
  problem?: ErrorRecord;
  notices: Notice[];
  isLoading: boolean;
  /** Whether the rest of the file is still being read. */
  isChecking: boolean;
  progress?: Progress;
}

function useAnswerWithNotices(
  request: RequestOf<'preview'> | undefined,
  delayMs = 0,
): Answer<'preview'> & { notices: Notice[] } {
  const key = keyOf(request ?? null);
  const [heard, setHeard] = useState({ key, notices: [] as Notice[] });
  function notify(notice: Notice): void {
    setHeard((before) => {
      const known = before.key === key ? before.notices : [];
      return known.some(({ message }) => message === notice.message) ? before : { key, notices: [...known, notice] };
    });
  }
  return { ...useRequest('preview', request, { notify, delayMs }), notices: heard.key === key ? heard.notices : [] };
}

/** Nothing is read until there is a `source`. Another source, or the end of the caller, cancels the reading. */
export function usePreview(source: SourceRef | undefined, delayMs: number): PreviewState {
  const quick = useAnswerWithNotices(source && { source }, delayMs);
  const whole = useAnswerWithNotices(
    source && quick.reply && !quick.reply.problem ? { source, isWhole: true } : undefined,
  );
  const isLoading = !source || quick.loading;
  // A fault further down leaves the first rows on show, since their types may be what the user must change.
  const best = whole.reply && !whole.reply.problem ? whole : quick;
  return {
    preview: best.latest,
    problem: quick.error ?? quick.reply?.problem ?? whole.error ?? whole.reply?.problem,
    notices: isLoading ? [] : best.notices,
    isLoading,
    isChecking: whole.loading,
    progress: quick.progress ?? whole.progress,
  };
}
