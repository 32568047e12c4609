// Shows how a CSV, Parquet or Arrow file would be read, and lets the user correct each guess.
import { useState } from 'react';
import type { ReactNode } from 'react';
import type { FlatFileOptions, SourceRef } from '../../core/model/selection';
import type { DataType } from '../../core/model/types';
import { useRequest } from '../engine/use-request';
import { titleOf } from '../state/tab';
import { t } from '../text/text';
import { findRemedy, word } from '../text/word';
import { Message } from '../ui/controls';
import { Dialog } from '../ui/Dialog';
import type { Closable } from '../ui/overlays';
import { RemedyButtons } from '../ui/Remedies';
import { ImportFields } from './import/ImportFields';
import { ImportPreview } from './import/ImportPreview';
import { readingRemedies } from './remedies';

/** After a change the preview waits this long, so that the file is not read again for each typed letter. */
const TYPING_PAUSE_MS = 200;

export default function ImportDialog({ source: first, close }: Closable<SourceRef> & { source: SourceRef }): ReactNode {
  const [source, setSource] = useState(first);
  const answer = useRequest('preview', { source }, { delayMs: source === first ? 0 : TYPING_PAUSE_MS });
  const problem = answer.error ?? answer.latest?.problem;
  const change = (changes: Partial<SourceRef>): void => setSource({ ...source, ...changes });
  const changeFlat = (changes: Partial<FlatFileOptions>): void => change({ flat: { ...source.flat, ...changes } });
  const setType = (column: string, type: DataType): void =>
    changeFlat({ types: { ...source.flat?.types, [column]: type } });
  const remedies = readingRemedies(problem && findRemedy(problem.data), source, change);

  return (
    <Dialog
      title={t('importTitle', { name: titleOf(source) })}
      close={close}
      widthPx={940}
      action={{ label: t('open'), run: () => close(source), disabled: Boolean(problem) && !answer.loading }}
    >
      <ImportFields source={source} preview={answer.latest} change={change} changeFlat={changeFlat} />
      <ImportPreview answer={answer} setType={setType} />
      {problem && (
        <Message level="error" actions={<RemedyButtons actions={remedies} look="link" />}>
          {word(problem.data)}
        </Message>
      )}
    </Dialog>
  );
}
