// The count, sum, mean and extremes of the selected cells, in the status bar.
import type { ReactNode } from 'react';
import type { CellFigures, Figure } from '../../core/model/grid';
import { useRequest } from '../engine/use-request';
import { filterValueText } from '../grid/operators';
import type { Link, SelectedCells } from '../state/link';
import { joinParts } from '../text/format';
import { formatCount, t } from '../text/text';
import { useWording } from '../ui/message-context';
import { Working } from '../ui/panels';

/** A range that is still being dragged out is not asked about. */
const PAUSE_MS = 120;

const figureText = (figure: Figure | undefined): string | undefined =>
  figure && `${figure.isRounded ? '≈' : ''}${figure.text}`;

function listFigures(figures: CellFigures, { firstField, clock }: SelectedCells): [string, string][] {
  const { numbers, others, sum, mean, min, max } = figures;
  const extreme = (text: string | undefined): string | undefined =>
    text !== undefined && numbers === 0 && clock ? filterValueText(text, firstField, clock) : text;
  const all = [
    [t('cellCount'), formatCount(numbers || others)],
    [t('sum'), numbers > 0 && !sum ? t('tooLarge') : figureText(sum)],
    [t('mean'), figureText(mean)],
    [t('minimum'), extreme(min)],
    [t('maximum'), extreme(max)],
  ];
  return all.filter((entry): entry is [string, string] => entry[1] !== undefined);
}

function leftOutText({ numbers, nulls, notFinite, others }: CellFigures, { mayBeDamaged }: SelectedCells): string {
  const parts = joinParts(
    nulls && t(mayBeDamaged ? 'nullOrLostCount' : 'nullCount', { n: nulls }),
    notFinite && t('notFiniteCount', { n: notFinite }),
    numbers && others && t('notNumberCount', { n: others }),
    mayBeDamaged && !nulls && t('anyLostRows'),
  );
  return parts && t('leftOut', { parts });
}

export function SelectionFigures({ selected, link }: { selected: SelectedCells; link: Link }): ReactNode {
  const answer = useRequest('figures', selected.request, { delayMs: PAUSE_MS, notify: link.noteView });
  const wordMessage = useWording();
  const { reply, error } = answer;
  if (error)
    return (
      <>
        <span className="clip" role="alert">
          {wordMessage(error.data)}
        </span>
        <button className="link" onClick={answer.retry}>
          {t('tryAgain')}
        </button>
      </>
    );
  if (!reply) return <Working label={t('addingUp')} progress={answer.progress} cancel={answer.cancel} />;
  const figures = listFigures(reply, selected);
  const leftOut = leftOutText(reply, selected);
  const whole = joinParts(...figures.map((figure) => figure.join(' ')), leftOut);
  return (
    <span className="cell-figures selectable" role="status" aria-label={t('selectedCells')} title={whole}>
      {figures.map(([name, text], at) => (
        <span key={name}>
          {name} <strong>{text}</strong> {at === 0 && leftOut}{' '}
        </span>
      ))}
    </span>
  );
}
