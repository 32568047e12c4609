import { closeCompletion, completionStatus } from '@codemirror/autocomplete';
import { EditorView, keymap } from '@codemirror/view';
import { useEffect, useEffectEvent, useImperativeHandle, useRef } from 'react';
import type { ReactNode, Ref } from 'react';
import type { ErrorRecord } from '../../core/model/errors';
import { SERIES_FUNCTIONS } from '../../core/model/formulas';
import type { SeriesFunction } from '../../core/model/formulas';
import { editorExtensions, markFault } from '../sql/editor';
import { t } from '../text/text';
import { completionSources } from './completion';
import type { Surroundings } from './completion';
import { FUNCTION_TEXTS } from './functions';

export interface ExpressionHandle {
  /** Closes the list of completions. Returns whether the user had it open. */
  closeList(): boolean;
}

interface Props {
  ref: Ref<ExpressionHandle>;
  initial: string;
  surroundings: Surroundings;
  fault: ErrorRecord | undefined;
  onChange(text: string): void;
  onEnter(): void;
}

/** Puts a function around the selected text, or around all of it if none is selected. */
function wrapIn(view: EditorView, name: SeriesFunction): void {
  const { selection, doc } = view.state;
  const { from, to } = selection.main.empty ? { from: 0, to: doc.length } : selection.main;
  const head = `${name}(${doc.sliceString(from, to)}`;
  view.dispatch({
    changes: { from, to, insert: head + FUNCTION_TEXTS[name].rest },
    selection: { anchor: from + head.length },
  });
  view.focus();
}

export function ExpressionEditor({ ref, initial, surroundings, fault, onChange, onEnter }: Props): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView>(undefined);
  const currentSurroundings = useEffectEvent(() => surroundings);
  const enter = useEffectEvent(() => onEnter());
  const create = useEffectEvent(() => {
    const sources = completionSources(() => currentSurroundings());
    const run = (): boolean => {
      enter();
      return true;
    };
    const extensions = [
      keymap.of([{ key: 'Enter', run }]),
      editorExtensions({ label: t('formulaExpression'), example: t('formulaExample'), sources, onChange }),
    ];
    return new EditorView({ parent: host.current!, doc: initial, selection: { anchor: initial.length }, extensions });
  });
  useEffect(() => {
    const made = create();
    editor.current = made;
    return () => made.destroy();
  }, []);
  useEffect(() => markFault(editor.current!, fault), [fault]);
  useImperativeHandle(ref, () => ({
    closeList() {
      const view = editor.current!;
      return view.hasFocus && completionStatus(view.state) !== null && closeCompletion(view);
    },
  }));
  return (
    <>
      <div className="field">
        <span className="formula-label">{t('formulaExpression')}</span>
        <div className="sql formula-editor">
          <div ref={host} className="sql-editor" />
        </div>
        <small>{t('formulaNaming')}</small>
      </div>
      <div className="formula-functions" role="group" aria-label={t('seriesFunctions')}>
        {SERIES_FUNCTIONS.map((name) => (
          <button
            key={name}
            type="button"
            className="button"
            title={t(FUNCTION_TEXTS[name].hint)}
            onClick={() => wrapIn(editor.current!, name)}
          >
            {t(FUNCTION_TEXTS[name].name)}
          </button>
        ))}
      </div>
    </>
  );
}
