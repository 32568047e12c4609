// Shows how a CSV, Parquet or Arrow file would be read, and lets the user correct each guess.
import { useState } from 'react';
import type { ReactNode } from 'react';
import { CSV_DIALECTS } from '../../core/model/export';
import { takesReadOption } from '../../core/model/kinds';
import type { FlatFilePreview } from '../../core/model/protocol';
import type { FlatFileOptions, SourceRef } from '../../core/model/selection';
import { TIME_UNITS } from '../../core/model/time';
import { systemZone } from '../../core/model/time-zone';
import { isNumeric, VECTOR_KIND } from '../../core/model/types';
import type { DataType } from '../../core/model/types';
import { useRequest } from '../engine/use-request';
import { titleOf } from '../state/tab';
import { t } from '../text/text';
import { findRemedy, word } from '../text/word';
import { Message, plainOptions, Segments, Select, SelectField, TextField } from '../ui/controls';
import { Dialog } from '../ui/Dialog';
import type { Closable } from '../ui/overlays';
import { Waiting } from '../ui/panels';
import { RemedyButtons } from '../ui/Remedies';
import { readingRemedies, TEXT_ENCODINGS } from './remedies';

const TYPES = (Object.keys(VECTOR_KIND) as DataType[]).filter((type) => type !== 'DECIMAL');
const MAX_SHOWN_COLUMNS = 200;

type Options<Value> = readonly (readonly [Value, string])[];

interface GuessProps<Value> {
  label: string;
  given: Value | undefined;
  detected: Value | undefined;
  options: Options<Value>;
  onChange(value: Value | undefined): void;
}

/** A choice whose first option is what was detected. */
function Guess<Value extends string>({ label, given, detected, options, onChange }: GuessProps<Value>): ReactNode {
  const found = given === undefined && (options.find(([value]) => value === detected)?.[1] ?? detected);
  const first = [undefined, found ? t('detected', { name: found }) : t('automatic')] as const;
  return (
    <SelectField<Value | undefined> label={label} value={given} options={[first, ...options]} onChange={onChange} />
  );
}

function RowsPreview({
  preview,
  setType,
}: {
  preview: FlatFilePreview;
  setType(name: string, type: DataType): void;
}): ReactNode {
  const columns = preview.columns.slice(0, MAX_SHOWN_COLUMNS);
  return (
    <table>
      <thead>
        <tr>
          {columns.map(({ name, type, role }) => (
            <th key={name}>
              <div className="clip" title={name}>
                {name}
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

export default function ImportDialog({ source: first, close }: Closable<SourceRef> & { source: SourceRef }): ReactNode {
  const [source, setSource] = useState(first);
  const [showLines, setShowLines] = useState(false);
  const answer = useRequest('preview', { source }, { delayMs: source === first ? 0 : 200 });
  const preview = answer.latest;
  const problem = answer.error ?? preview?.problem;
  const found = preview?.source;
  const { flat = {} } = source;
  const set =
    <Key extends keyof SourceRef>(key: Key) =>
    (value: SourceRef[Key]) =>
      setSource({ ...source, [key]: value || undefined });
  const setFlat =
    <Key extends keyof FlatFileOptions>(key: Key) =>
    (value: FlatFileOptions[Key]) =>
      set('flat')({ ...flat, [key]: value });
  const guess = <Key extends 'encoding' | 'separator' | 'decimalMark' | 'dateOrder' | 'dialect'>(
    key: Key,
    options: Options<NonNullable<FlatFileOptions[Key]>>,
  ): ReactNode => (
    <Guess
      label={t(key as 'encoding')}
      given={flat[key]}
      detected={found?.flat[key]}
      options={options}
      onChange={setFlat(key)}
    />
  );
  const remedies = readingRemedies(problem && findRemedy(problem.data), source, (changes) =>
    setSource({ ...source, ...changes }),
  );
  const names = plainOptions(preview?.columns.map(({ name }) => name) ?? []);
  const lines = (showLines || !preview?.columns.length) && preview?.lines.length ? preview.lines : undefined;

  return (
    <Dialog
      title={t('importTitle', { name: titleOf(source) })}
      close={close}
      widthPx={940}
      action={{ label: t('open'), run: () => close(source), disabled: Boolean(problem) && !answer.loading }}
    >
      <div className="fields" style={{ gridTemplateColumns: 'repeat(4, 1fr)' }}>
        {(!preview || takesReadOption(preview.kind, 'separator')) && (
          <>
            {guess(
              'encoding',
              TEXT_ENCODINGS.map((name) => [name, name.toUpperCase()]),
            )}
            {guess('separator', [
              [',', t('comma')],
              [';', t('semicolon')],
              ['\t', t('tabCharacter')],
              ['|', '|'],
            ])}
            {guess('decimalMark', [
              ['.', t('point')],
              [',', t('comma')],
            ])}
            <TextField
              label={t('headerRow')}
              type="number"
              min={1}
              placeholder={found?.flat.headerRow ? t('detected', { name: found.flat.headerRow }) : t('automatic')}
              value={flat.headerRow}
              onChange={(text) => setFlat('headerRow')(Number(text) || undefined)}
            />
          </>
        )}
        <Guess
          label={t('timeColumn')}
          given={source.timeColumn}
          detected={found?.timeColumn}
          options={names}
          onChange={set('timeColumn')}
        />
        {guess('dateOrder', [
          ['ymd', t('ymd')],
          ['dmy', t('dmy')],
          ['mdy', t('mdy')],
        ])}
        <Guess
          label={t('timeUnit')}
          given={source.timeUnit}
          detected={found?.timeUnit}
          options={plainOptions(TIME_UNITS)}
          onChange={set('timeUnit')}
        />
        <TextField
          label={t('timeZone')}
          placeholder={found?.timeZone ?? systemZone()}
          value={source.timeZone}
          onChange={set('timeZone')}
        />
        <Guess
          label={t('deviceColumn')}
          given={source.deviceColumns?.[0]}
          detected={found?.deviceColumns?.join(', ')}
          options={names}
          onChange={(name) => set('deviceColumns')(name === undefined ? undefined : [name])}
        />
        <TextField label={t('device')} placeholder={found?.device} value={source.device} onChange={set('device')} />
        {preview && takesReadOption(preview.kind, 'dialect') && guess('dialect', plainOptions(CSV_DIALECTS))}
      </div>
      <div className="row">
        {Boolean(preview?.lines.length) && (
          <Segments
            label={t('preview')}
            value={lines !== undefined}
            options={[
              [false, t('asRead')],
              [true, t('asWritten')],
            ]}
            onChange={setShowLines}
          />
        )}
        {preview?.timeFormat && <span className="muted">{t('timeFormatIs', { name: preview.timeFormat })}</span>}
      </div>
      <div
        className={`preview ${answer.loading ? 'stale' : ''}`}
        role="region"
        aria-label={t('preview')}
        aria-busy={answer.loading}
        tabIndex={0}
      >
        {!preview && answer.loading && <Waiting label={t('loading')} progress={answer.progress} />}
        {lines && (
          <ol>
            {lines.map((line, index) => (
              <li key={index}>{line}</li>
            ))}
          </ol>
        )}
        {preview && !lines && (
          <RowsPreview preview={preview} setType={(name, type) => setFlat('types')({ ...flat.types, [name]: type })} />
        )}
      </div>
      {problem && (
        <Message level="error" actions={<RemedyButtons actions={remedies} look="link" />}>
          {word(problem.data)}
        </Message>
      )}
    </Dialog>
  );
}
