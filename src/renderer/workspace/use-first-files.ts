// While a folder of many files is opening, its tab shows the first of them. The tab itself keeps the whole source, and
// only its tree, its plain rows and its chart are given the first files. So whatever else is asked waits for them all.
import { useEffect, useEffectEvent, useState } from 'react';
import { firstFilesOf } from '../../core/model/first-files';
import type { SourceInfo } from '../../core/model/protocol';
import type { SourceRef } from '../../core/model/selection';
import { closeSource } from '../engine/client';
import { useRequest } from '../engine/use-request';
import type { Answer } from '../engine/use-request';
import { findVersion, rememberVersion } from '../engine/versions';
import { keyOf } from '../state/key';
import { titleOf } from '../state/tab';

/** A source that opens within this time is not opened a second time. */
const MOMENT_MS = 300;

export interface FirstFiles {
  source: SourceRef;
  info: SourceInfo;
}

/** Absent until the first files are open, and again once the whole is. If they fail, the whole will tell why. */
export function useFirstFiles(whole: SourceRef, opening: Answer<'open'>): FirstFiles | undefined {
  const [made, setMade] = useState<{ of: string; id: string }>();
  const isAwaited = opening.loading && !opening.latest;
  const hasBegun = isAwaited && opening.progress?.unit === 'files';
  const [isLate, setIsLate] = useState(false);
  useEffect(() => {
    if (!isAwaited) return undefined;
    const timer = setTimeout(() => setIsLate(true), MOMENT_MS);
    return () => {
      clearTimeout(timer);
      setIsLate(false);
    };
  }, [isAwaited]);

  const version = isLate && hasBegun && made?.of !== whole.version ? findVersion(whole.version) : undefined;
  const first = version && firstFilesOf(version);
  if (first) {
    rememberVersion(first);
    setMade({ of: version.id, id: first.id });
  }
  const source = isAwaited && made && made.of === whole.version ? { ...whole, version: made.id } : undefined;
  const { latest, error } = useRequest('open', source && { source });
  return source && latest && !error ? { source, info: { ...latest, title: titleOf(whole) } } : undefined;
}

/** Frees the first files in the engine once they are no longer shown. */
export function useClosedAfterUse(source: SourceRef | undefined): void {
  const closeLater = useEffectEvent(() => source && (() => closeSource(source, true)));
  const key = keyOf(source ?? null);
  useEffect(() => closeLater(), [key]);
}
