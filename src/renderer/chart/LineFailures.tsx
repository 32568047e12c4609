import type { ReactNode } from 'react';
import type { ChartData } from '../../core/model/chart';
import { closeSource } from '../engine/client';
import { t } from '../text/text';
import { word } from '../text/word';
import { Message } from '../ui/controls';
import type { PlannedLine } from './lines';

interface Props {
  failures: NonNullable<ChartData['failures']>;
  lines: PlannedLine[];
  retry(): void;
  remove(line: PlannedLine): void;
}

/** Says which lines are missing from the chart, once for each cause. */
export function LineFailures({ failures, lines, retry, remove }: Props): ReactNode {
  const byText = new Map<string, PlannedLine[]>();
  for (const { id, error } of failures) {
    const line = lines.find((other) => other.id === id);
    if (!line) continue;
    const text = line.origin ? t('guestFailed', { name: line.origin, reason: word(error.data) }) : word(error.data);
    byText.set(text, [...(byText.get(text) ?? []), line]);
  }
  return [...byText].map(([text, failed]) => {
    function readAnew(): void {
      // Without a version, the engine holds a file to what it was when it was opened.
      const { source } = failed[0].line.view;
      if (source.version === undefined) closeSource(source);
      retry();
    }
    const actions = (
      <>
        <button type="button" className="link" onClick={readAnew}>
          {t('tryAgain')}
        </button>
        <button type="button" className="link" onClick={() => failed.forEach(remove)}>
          {t('takeOffChart')}
        </button>
      </>
    );
    return (
      <Message key={text} level="error" actions={actions}>
        {text}
      </Message>
    );
  });
}
