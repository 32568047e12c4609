// The start of a file, as it would be read or as it is written.
import { useState } from 'react';
import type { ReactNode } from 'react';
import type { FlatFilePreview } from '../../../core/model/protocol';
import { isNumeric, VECTOR_KIND } from '../../../core/model/types';
import type { DataType } from '../../../core/model/types';
import { nameWithUnit } from '../../text/format';
import { t } from '../../text/text';
import { plainOptions, Segments, Select, Spinner } from '../../ui/controls';
import { Waiting } from '../../ui/panels';
import type { PreviewState } from './use-preview';

const TYPES = (Object.keys(VECTOR_KIND) as DataType[]).filter((type) => type !== 'DECIMAL');
const MAX_SHOWN_COLUMNS = 200;

type SetType = (column: string, type: DataType) => void;

function RowsAsRead({ preview, setType }: { preview: FlatFilePreview; setType: SetType }): ReactNode {
  const columns = preview.columns.slice(0, MAX_SHOWN_COLUMNS);
  return (
    <table>
      <thead>
        <tr>
          {columns.map(({ name, type, role, valueUnit }) => (
            <th key={name}>
              <div className="clip" title={nameWithUnit(name, valueUnit)}>
                {name}
                {valueUnit && <span className="value-unit"> {valueUnit}</span>}
              </div>
              {role ? (
                <span className="role">{t(role === 'time' ? 'time' : 'device')}</span>
              ) : (
                <Select
                  label={t('typeOf', { name })}
                  value={type}
                  options={plainOptions([...new Set([...TYPES, type])])}
                  onChange={(chosen) => setType(name, chosen)}
                />
              )}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {preview.rows.map((row, index) => (
          <tr key={index}>
            {columns.map(({ name, type }, at) => (
              <td key={name} className={`${row[at] === null ? 'null' : ''} ${isNumeric(type) ? 'number' : ''}`}>
                {row[at] ?? 'null'}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function LinesAsWritten({ lines }: { lines: string[] }): ReactNode {
  return (
    <ol>
      {lines.map((line, index) => (
        <li key={index}>{line}</li>
      ))}
    </ol>
  );
}

export function ImportPreview({ state, setType }: { state: PreviewState; setType: SetType }): ReactNode {
  const { preview, isLoading, isChecking, progress } = state;
  const [wantsLines, setWantsLines] = useState(false);
  const lines = preview?.lines ?? [];
  // Where no column could be read, the lines help the user to see why.
  const showsLines = lines.length > 0 && (wantsLines || preview?.columns.length === 0);
  return (
    <>
      <div className="row">
        {lines.length > 0 && (
          <Segments
            label={t('preview')}
            value={showsLines}
            options={[
              [false, t('asRead')],
              [true, t('asWritten')],
            ]}
            onChange={setWantsLines}
          />
        )}
        {preview?.timeFormat && <span className="muted">{t('timeFormatIs', { name: preview.timeFormat })}</span>}
        <span className="grow" />
        {isChecking && (
          <span className="row tight muted" role="status">
            <Spinner />
            {t('checkingFile')}
            {progress?.total !== undefined && (
              <progress aria-label={t('checkingFile')} value={progress.done} max={progress.total} />
            )}
          </span>
        )}
      </div>
      <div
        className={`preview ${isLoading ? 'stale' : ''}`}
        role="region"
        aria-label={t('preview')}
        aria-busy={isLoading}
        tabIndex={0}
      >
        {!preview && isLoading && <Waiting label={t('loading')} progress={progress} />}
        {showsLines && <LinesAsWritten lines={lines} />}
        {preview && !showsLines && <RowsAsRead preview={preview} setType={setType} />}
      </div>
    </>
  );
}
