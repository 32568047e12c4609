import { useId, useState } from 'react';
import type { ReactNode } from 'react';
import { wordError } from '../text/word';
import { Message, TextField } from './controls';
import { Dialog } from './Dialog';
import type { Closable } from './overlays';

interface Props extends Closable<string> {
  title: string;
  label: string;
  action: string;
  initial?: string;
  hint?: string;
  suggestions?: string[];
  /** Throws to refuse the text. */
  check?(text: string): unknown;
}

export default function PromptDialog({
  title,
  label,
  action,
  initial = '',
  hint,
  suggestions,
  check,
  close,
}: Props): ReactNode {
  const [text, setText] = useState(initial);
  const [problem, setProblem] = useState<string>();
  const list = useId();
  const run = (): void => {
    try {
      check?.(text.trim());
      close(text.trim());
    } catch (error) {
      setProblem(wordError(error));
    }
  };
  return (
    <Dialog title={title} close={close} action={{ label: action, run }}>
      <TextField label={label} hint={hint} value={text} onChange={setText} list={suggestions && list} />
      {suggestions && (
        <datalist id={list}>
          {suggestions.map((value) => (
            <option key={value} value={value} />
          ))}
        </datalist>
      )}
      {problem && <Message level="error">{problem}</Message>}
    </Dialog>
  );
}
