// Shows how a CSV, Parquet or Arrow file would be read, and lets the user correct each guess.
import { useState } from 'react';
import type { ReactNode } from 'react';
import type { Message as Wording } from '../../core/model/message';
import type { FlatFileOptions, SourceRef } from '../../core/model/selection';
import type { DataType } from '../../core/model/types';
import { titleOf } from '../state/tab';
import { t } from '../text/text';
import { findRemedy, word } from '../text/word';
import { Message } from '../ui/controls';
import { Dialog } from '../ui/Dialog';
import { byGravity } from '../ui/notice-order';
import type { Closable } from '../ui/overlays';
import { RemedyButtons } from '../ui/Remedies';
import { CopyCommand } from './import/CopyCommand';
import { ImportFields } from './import/ImportFields';
import { ImportPreview } from './import/ImportPreview';
import { usePreview } from './import/use-preview';
import { useRecipe } from './import/use-recipe';
import { rememberRecipe } from './recipes';
import { readingRemedies } from './remedies';

/** After a change the preview waits this long, so that the file is not read again for each typed letter. */
const TYPING_PAUSE_MS = 200;

interface Props extends Closable<SourceRef> {
  source: SourceRef;
  /** Set for a file that has no tab yet. It starts with the choices of the last file that had its header. */
  isNew?: boolean;
}

export default function ImportDialog({ source: first, isNew, close }: Props): ReactNode {
  const [source, setSource] = useState(first);
  // What the user has chosen during the search comes before the recipe.
  const { isSearching, recipe, forget } = useRecipe(isNew ? first : undefined, ({ choices }) =>
    setSource((own) => ({ ...choices, ...own, flat: { ...choices.flat, ...own.flat } })),
  );
  const state = usePreview(isSearching ? undefined : source, source === first ? 0 : TYPING_PAUSE_MS);
  const { preview, problem, notices } = state;
  const change = (changes: Partial<SourceRef>): void => setSource({ ...source, ...changes });
  const changeFlat = (changes: Partial<FlatFileOptions>): void => change({ flat: { ...source.flat, ...changes } });
  const setType = (column: string, type: DataType): void =>
    changeFlat({ types: { ...source.flat?.types, [column]: type } });
  const remediesFor = (wording: Wording): ReactNode => (
    <RemedyButtons actions={readingRemedies(findRemedy(wording), source, change, true)} look="link" />
  );
  const clock = { unit: preview?.source.timeUnit, zone: preview?.source.timeZone, isElapsed: preview?.isElapsed };
  function dropRecipe(): void {
    forget();
    setSource(first);
  }
  function open(): void {
    rememberRecipe(source);
    close(source);
  }

  return (
    <Dialog
      title={t('importTitle', { name: titleOf(source) })}
      close={close}
      widthPx={1100}
      action={{ label: t('open'), run: open, disabled: isSearching || problem !== undefined }}
      extra={<CopyCommand source={source} disabled={isSearching} />}
    >
      {recipe && (
        <Message
          level="info"
          actions={<RemedyButtons actions={[{ label: t('dropRecipe'), run: dropRecipe }]} look="link" />}
        >
          {t('recipeReused', { name: recipe.origin })}
        </Message>
      )}
      <ImportFields source={source} preview={preview} change={change} changeFlat={changeFlat} />
      <ImportPreview state={state} setType={setType} />
      {problem && (
        <Message level="error" actions={remediesFor(problem.data)}>
          {word(problem.data, clock)}
        </Message>
      )}
      {!problem && notices.length > 0 && (
        <div className="import-notices" role="region" aria-label={t('notices')} tabIndex={0}>
          {notices.toSorted(byGravity).map(({ level, message, data }) => (
            <Message key={message} level={level} actions={remediesFor(data)}>
              {word(data, clock)}
            </Message>
          ))}
        </div>
      )}
    </Dialog>
  );
}
