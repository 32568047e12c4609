import type { ReactNode } from 'react';
import type { SourceInfo } from '../../core/model/protocol';
import { formatAmount, formatDuration, formatRange, joinParts } from '../text/format';
import { t } from '../text/text';
import { Spinner } from '../ui/controls';
import { show } from '../ui/overlays';
import type { Reading, TabRows } from './use-rows-of-tab';

function ReadingProgress({ progress, cancel }: Reading): ReactNode {
  return (
    <span className="row reading">
      {t('readingFile')}
      <progress aria-label={t('readingFile')} value={progress?.total && progress.done} max={progress?.total} />
      {progress && formatAmount(progress.unit, progress.done)}
      <button className="link" onClick={cancel}>
        {t('cancel')}
      </button>
    </span>
  );
}

export function StatusBar({ source, rows }: { source: SourceInfo; rows: TabRows }): ReactNode {
  const { count, tookMs, reading, isQuery } = rows;
  const running = rows.running && !reading;
  const info = rows.error ? undefined : rows.shown?.info;
  const amount = count.exact ? t('rowCount', { n: count.rows }) : count.rows > 0 && t('rowsSoFar', { n: count.rows });
  const showScript = (): void => void show(import('../ui/TextDialog'), { title: t('scriptSent'), text: info!.script! });
  return (
    <div className="status-bar">
      <span role="status" aria-label={t('rows')}>
        {info &&
          joinParts(
            amount,
            t('columnCount', { n: info.fields.length }),
            tookMs !== undefined && formatDuration(tookMs),
          )}
      </span>
      {reading && <ReadingProgress {...reading} />}
      {running && (
        <span className="row tight late">
          <Spinner />
          {t(isQuery ? 'running' : 'counting')}
        </span>
      )}
      {running && isQuery && (
        <button className="link" onClick={rows.cancel}>
          {t('cancel')}
        </button>
      )}
      <span className="grow" />
      {info?.script && (
        <button className="link" onClick={showScript}>
          {t('scriptSent')}
        </button>
      )}
      {source.range && <span className="clip">{formatRange(source.range, source.clock)}</span>}
    </div>
  );
}
