import { useEffect, useEffectEvent, useRef, useState } from 'react';
import { toErrorRecord } from '../../core/model/errors';
import type { ErrorCode, ErrorRecord } from '../../core/model/errors';
import type { Method, ReplyOf, RequestOf } from '../../core/model/protocol';
import type { Notice, Progress } from '../../core/model/task';
import { ask, engineFor, useRestarts } from './client';
import { isRefreshOf, requestKey } from './versions';

interface Outcome<M extends Method> {
  /** The answer to the current request. */
  reply?: ReplyOf<M>;
  error?: ErrorRecord;
  progress?: Progress;
  tookMs?: number;
}

export interface Answer<M extends Method> extends Outcome<M> {
  /** The last reply to any request, to keep on screen while the next one loads. */
  latest?: ReplyOf<M>;
  /** The request that `latest` answers. */
  latestAnswered?: RequestOf<M>;
  /** The request that `reply` or `error` answers, which during a refresh is still that of the last version. */
  answered?: RequestOf<M>;
  loading: boolean;
  cancel(): void;
  retry(): void;
}

interface Options {
  notify?(notice: Notice): void;
  /** Waits this long first, so that a request that is replaced at once is never sent. */
  delayMs?: number;
}

/** A request that has ended in one of these ways is not sent again merely because its source has a new version. */
const HALTING_CODES: ErrorCode[] = ['cancelled', 'confirm', 'login', 'crashed'];

/** How a request ended. `tries` counts the user's retries and the engine's restarts. */
interface Ending<M extends Method> {
  key: string;
  request: RequestOf<M>;
  tries: number;
  outcome: Outcome<M>;
}

/**
 * Keeps the engine's answer to `request` current: a new request cancels the one before it. When only the version of
 * the source is new, the last answer stands until the next has come.
 */
export function useRequest<M extends Method>(
  method: M,
  request: RequestOf<M> | undefined,
  options: Options = {},
): Answer<M> {
  const [attempt, setAttempt] = useState(0);
  // A query or an export may be what killed its engine, so it is not sent again until the user asks.
  const restarts = useRestarts(({ browse }) => (request && engineFor(method, request) === 'browse' ? browse : 0));
  const tries = attempt + restarts;
  const [ending, setEnding] = useState<Ending<M>>();
  const standing = ending?.tries === tries && isRefreshOf(ending.request, request) ? ending : undefined;
  const isHalted = standing?.outcome.error !== undefined && HALTING_CODES.includes(standing.outcome.error.code);
  const key = isHalted ? standing.key : request && `${requestKey(request as object)} ${attempt} ${restarts}`;
  const [outcome, setOutcome] = useState<Outcome<M> & { key?: string }>({});
  const [latest, setLatest] = useState<{ request: RequestOf<M>; reply: ReplyOf<M> }>();
  const running = useRef<AbortController>(undefined);

  const start = useEffectEvent(() => {
    if (!standing) setEnding(undefined);
    if (!request) return undefined;
    const controller = new AbortController();
    running.current = controller;
    // A request that the user cancels still reports how it ended. One that has been replaced does not.
    let isCurrent = true;
    const report = (news: Outcome<M>): void => {
      if (!isCurrent) return;
      setOutcome({ key, ...news });
      if (!news.progress) setEnding({ key: key!, request, tries, outcome: news });
    };
    const send = async (): Promise<void> => {
      const started = performance.now();
      const task = {
        signal: controller.signal,
        notify: options.notify,
        progress: (progress: Progress) => report({ progress }),
      };
      try {
        const reply = await ask(method, request, task);
        if (isCurrent) setLatest({ request, reply });
        report({ reply, tookMs: performance.now() - started });
      } catch (error) {
        report({ error: toErrorRecord(error) });
      }
    };
    let timer: number | undefined;
    if (options.delayMs) timer = window.setTimeout(() => void send(), options.delayMs);
    else void send();
    return () => {
      isCurrent = false;
      clearTimeout(timer);
      controller.abort();
      setOutcome({});
    };
  });
  useEffect(() => start(), [key]);

  const own: Outcome<M> = key !== undefined && outcome.key === key ? outcome : {};
  const current = standing?.outcome ?? own;
  return {
    ...current,
    latest: latest?.reply,
    latestAnswered: latest?.request,
    answered: current.reply === undefined && !current.error ? undefined : (standing?.request ?? request),
    loading: key !== undefined && current.tookMs === undefined && !current.error,
    cancel: () => running.current?.abort(),
    retry: () => setAttempt((count) => count + 1),
  };
}
