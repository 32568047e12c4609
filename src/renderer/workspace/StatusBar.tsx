import type { ReactNode } from 'react';
import { useStore } from 'zustand';
import type { SourceInfo } from '../../core/model/protocol';
import { resamplingText } from '../resample/wording';
import { linkOf } from '../state/link';
import type { Tab } from '../state/tab';
import { formatDuration, formatRange, joinParts } from '../text/format';
import { t } from '../text/text';
import { showText } from '../ui/overlays';
import { Working } from '../ui/panels';
import { SelectionFigures } from './SelectionFigures';
import type { Reading, TabRows } from './use-rows-of-tab';

function readingLabel({ firstFiles, progress }: Reading): string {
  if (!firstFiles) return t('readingFile');
  return progress?.unit === 'files' && progress.total
    ? t('filesOpened', { done: progress.done, n: progress.total })
    : t('openingFiles');
}

export function StatusBar({ tab, source, rows }: { tab: Tab; source: SourceInfo; rows: TabRows }): ReactNode {
  const { count, tookMs, reading } = rows;
  const link = linkOf(tab);
  const selected = useStore(link, (state) => (tab.panel ? undefined : state.selected));
  // Until there are rows, the wait shows in their place.
  const running = rows.running && !reading && rows.shown !== undefined;
  // Under a summary or a comparison, the facts of the hidden rows would be taken for theirs.
  const isCovered = tab.panel === 'summary' || tab.panel === 'comparison';
  const info = rows.error || isCovered ? undefined : rows.shown?.info;
  const amount = count.exact ? t('rowCount', { n: count.rows }) : count.rows > 0 && t('rowsSoFar', { n: count.rows });
  const resampling = rows.shown && resamplingText(rows.shown.view.selection);
  const showScript = (): void => showText(t('scriptSent'), info!.script!);
  return (
    <div className="status-bar">
      <span role="status" aria-label={t('rows')}>
        {info &&
          joinParts(
            amount,
            !rows.isOfFirstFiles && t('columnCount', { n: info.fields.length }),
            tookMs !== undefined && formatDuration(tookMs),
          )}
      </span>
      {info && resampling && <span className="clip">{resampling}</span>}
      {reading && <Working label={readingLabel(reading)} progress={reading.progress} cancel={reading.cancel} />}
      {running && <Working label={t(rows.activity)} progress={rows.progress} cancel={rows.cancel} />}
      <span className="grow" />
      {info?.script && (
        <button className="link" onClick={showScript}>
          {t('scriptSent')}
        </button>
      )}
      {selected && <SelectionFigures selected={selected} link={link} />}
      {!selected && source.range && <span className="clip">{formatRange(source.range, source.clock)}</span>}
    </div>
  );
}
