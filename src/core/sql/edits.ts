// Replaces stretches of a statement's tokens, and keeps track of where each part came from.
import type { Token } from './tokens';

/** Replaces the tokens from `first` to `last`, both included. */
export interface Edit {
  first: number;
  last: number;
  text: string;
}

export interface Edited {
  text: string;
  /** The stretch of the earlier text that became this offset of the new one. */
  origin(offset: number): { start: number; end: number };
}

export function applyEdits(source: string, tokens: readonly Token[], edits: readonly Edit[]): Edited {
  const byFirst = new Map(edits.map((edit) => [edit.first, edit]));
  const spans: { offset: number; start: number; end: number }[] = [];
  let text = '';
  for (let at = 0, copied = 0; at < tokens.length; at++) {
    const { start } = tokens[at];
    const edit = byFirst.get(at);
    at = edit?.last ?? at;
    const { end } = tokens[at];
    text += source.slice(copied, start);
    spans.push({ offset: text.length, start, end });
    text += edit?.text ?? source.slice(start, end);
    copied = end;
  }
  const origin: Edited['origin'] = (offset) => {
    const { start, end } = spans.findLast((span) => span.offset <= offset) ?? spans[0];
    return { start, end };
  };
  return { text, origin };
}
