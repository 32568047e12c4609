// The CodeMirror set-up of the SQL box and of a formula's expression.
import { acceptCompletion, autocompletion, closeBrackets } from '@codemirror/autocomplete';
import type { Completion, CompletionContext, CompletionResult, CompletionSource } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { SQLDialect, keywordCompletionSource } from '@codemirror/lang-sql';
import { bracketMatching, HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { setDiagnostics } from '@codemirror/lint';
import type { Extension } from '@codemirror/state';
import { EditorView, keymap, placeholder, tooltips } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import type { ErrorRecord } from '../../core/model/errors';
import { word as wordMessage } from '../text/word';

const KEYWORDS =
  'select from where group by order having limit offset as and or not in is null between like ilike distinct all ' +
  'case when then else end join left right full inner cross asof on using union except intersect with over partition ' +
  'qualify asc desc true false cast interval exists exclude show align device fill';
const FUNCTIONS =
  'count sum avg min max first last median stddev round abs lag lead coalesce isnull to_date to_timestamp bucket';
const RESERVED = new Set(KEYWORDS.split(' '));

const dialect = SQLDialect.define({ keywords: KEYWORDS, builtin: FUNCTIONS, identifierQuotes: '`"' });
const highlighting = HighlightStyle.define([
  { tag: [tags.keyword, tags.null, tags.bool], color: 'var(--code-keyword)' },
  { tag: tags.string, color: 'var(--code-string)' },
  { tag: tags.number, color: 'var(--code-number)' },
  { tag: [tags.standard(tags.name), tags.typeName], color: 'var(--accent)' },
  { tag: tags.comment, color: 'var(--muted)', fontStyle: 'italic' },
]);

export interface Name {
  name: string;
  detail: string;
}

export const quoteName = (name: string): string =>
  /^[a-z_]\w*$/i.test(name) && !RESERVED.has(name.toLowerCase()) ? name : `\`${name.replaceAll('`', '``')}\``;

/** A series' name has dots, so the word to complete has too. An opening quote and its mate are replaced with it. */
export function completeNames(context: CompletionContext, names: Name[]): CompletionResult | null {
  const word = context.matchBefore(/[\p{L}\p{N}_.]*/u)!;
  const { doc } = context.state;
  const quote = /[`"]/.exec(doc.sliceString(Math.max(0, word.from - 1), word.from))?.[0];
  if (
    context.tokenBefore(['String', 'LineComment', 'BlockComment', 'Number']) ||
    (!word.text && !quote && !context.explicit)
  )
    return null;
  const apply = (view: EditorView, { label }: Completion, start: number, end: number): void => {
    const from = quote ? start - 1 : start;
    const to = quote && view.state.sliceDoc(end, end + 1) === quote ? end + 1 : end;
    const insert = quoteName(label);
    view.dispatch({
      changes: { from, to, insert },
      selection: { anchor: from + insert.length },
      userEvent: 'input.complete',
    });
  };
  return {
    from: word.from,
    validFor: /^[\p{L}\p{N}_.]*$/u,
    options: names.map(({ name, detail }) => ({ label: name, detail, apply, boost: 1 })),
  };
}

export const completeKeywords = keywordCompletionSource(dialect);

/** Underlines the place of an error in the text, or clears the last one. */
export function markFault(view: EditorView, fault: ErrorRecord | undefined): void {
  const { state } = view;
  if (!fault?.position) return view.dispatch(setDiagnostics(state, []));
  const from = Math.min(fault.position.start, state.doc.length);
  const to = Math.min(fault.position.end, state.doc.length);
  view.dispatch(setDiagnostics(state, [{ from, to, severity: 'error', message: wordMessage(fault.data) }]));
}

interface Options {
  label: string;
  example: string;
  /** What offers the completions. */
  sources: CompletionSource[];
  onChange(text: string): void;
}

export function editorExtensions({ label, example, sources, onChange }: Options): Extension {
  // Mod-Enter is the window's own shortcut, which runs the query.
  const editing = defaultKeymap.filter(({ key }) => key !== 'Mod-Enter');
  return [
    dialect.language,
    syntaxHighlighting(highlighting),
    history(),
    bracketMatching(),
    closeBrackets(),
    autocompletion({ icons: false, override: sources }),
    keymap.of([{ key: 'Tab', run: acceptCompletion }, ...editing, ...historyKeymap]),
    tooltips({ position: 'fixed' }),
    placeholder(example),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' }),
    EditorView.updateListener.of((update) => update.docChanged && onChange(update.state.doc.toString())),
  ];
}
