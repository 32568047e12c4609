// Where a file's bytes go: by use, and by series.
import type { ReactNode } from 'react';
import type { ByteUse, FileLayout } from '../../core/model/inspection';
import { seriesColor, useColors } from '../chart/colors';
import { formatBytes } from '../text/format';
import { t } from '../text/text';
import type { PlainKey } from '../text/text';

const USES: [ByteUse, PlainKey][] = [
  ['values', 'bytesValues'],
  ['time', 'bytesTime'],
  ['headers', 'bytesHeaders'],
  ['index', 'bytesIndex'],
  ['footer', 'bytesFooter'],
  ['unreadable', 'bytesUnreadable'],
];
const MAX_SERIES = 6;

export function ByteMap({ layout }: { layout: FileLayout }): ReactNode {
  const colors = useColors();
  const parts = USES.map(([use, label], index) => ({
    // Only aligned series keep their times apart.
    label: t(use === 'values' && !layout.bytesByUse.time ? 'bytesTimesAndValues' : label),
    bytes: layout.bytesByUse[use] ?? 0,
    background: use === 'unreadable' ? 'var(--danger)' : seriesColor(colors, index),
  })).filter(({ bytes }) => bytes > 0);
  const share = (bytes: number): string =>
    bytes / layout.sizeBytes < 0.001 ? '<0.1%' : `${((bytes / layout.sizeBytes) * 100).toFixed(1)}%`;
  const largest = layout.bytesBySeries.slice(0, MAX_SERIES);
  return (
    <div className="byte-map">
      <section>
        <h3>{t('whereBytesGo')}</h3>
        <div
          className="byte-bar"
          role="img"
          aria-label={parts.map(({ label, bytes }) => `${label} ${share(bytes)}`).join(', ')}
        >
          {parts.map(({ label, bytes, background }) => (
            <span key={label} title={label} style={{ flexGrow: bytes, background }} />
          ))}
        </div>
        {parts.map(({ label, bytes, background }) => (
          <div key={label} className="row">
            <span className="swatch" style={{ background }} />
            <span className="grow">{label}</span>
            <span className="figure">{formatBytes(bytes)}</span>
            <span className="figure">{share(bytes)}</span>
          </div>
        ))}
      </section>
      <section>
        <h3>{t('largestSeries')}</h3>
        {largest.map(({ name, bytes }) => (
          <div key={name} className="row">
            <span className="clip clip-start grow" title={name}>
              <bdi>{name}</bdi>
            </span>
            <span className="size-bar">
              <span style={{ width: `${(bytes / largest[0].bytes) * 100}%` }} />
            </span>
            <span className="figure">{formatBytes(bytes)}</span>
          </div>
        ))}
      </section>
    </div>
  );
}
