// The fields in which the user corrects how a file is read.
import type { ReactNode } from 'react';
import { CSV_DIALECTS } from '../../../core/model/export';
import { takesReadOption } from '../../../core/model/kinds';
import type { FlatFilePreview, SheetNames } from '../../../core/model/protocol';
import type { FlatFileOptions, SourceRef } from '../../../core/model/selection';
import { TIME_UNITS } from '../../../core/model/time';
import { systemZone } from '../../../core/model/time-zone';
import { t } from '../../text/text';
import { plainOptions, TextField } from '../../ui/controls';
import { TEXT_ENCODINGS } from '../remedies';
import { detectedLabel, Guess } from './Guess';

interface Props {
  source: SourceRef;
  /** Absent until the first preview arrives. */
  preview: FlatFilePreview | undefined;
  change(changes: Partial<SourceRef>): void;
  changeFlat(changes: Partial<FlatFileOptions>): void;
}

/** How a text file is cut into rows and values. */
function TextFileFields({ source: { flat }, preview, changeFlat }: Props): ReactNode {
  const detected = preview?.source.flat;
  return (
    <>
      <Guess
        label={t('encoding')}
        given={flat?.encoding}
        detected={detected?.encoding}
        options={TEXT_ENCODINGS.map((name) => [name, name.toUpperCase()])}
        onChange={(encoding) => changeFlat({ encoding })}
      />
      <Guess
        label={t('separator')}
        given={flat?.separator}
        detected={detected?.separator}
        options={[
          [',', t('comma')],
          [';', t('semicolon')],
          ['\t', t('tabCharacter')],
          ['|', '|'],
        ]}
        onChange={(separator) => changeFlat({ separator })}
      />
      <Guess
        label={t('decimalMark')}
        given={flat?.decimalMark}
        detected={detected?.decimalMark}
        options={[
          ['.', t('point')],
          [',', t('comma')],
        ]}
        onChange={(decimalMark) => changeFlat({ decimalMark })}
      />
    </>
  );
}

function HeaderField({ source: { flat }, preview, changeFlat }: Props): ReactNode {
  const detected = preview?.source.flat;
  return (
    <TextField
      label={t('headerRow')}
      type="number"
      min={1}
      placeholder={detectedLabel(detected?.headerRow)}
      value={flat?.headerRow}
      onChange={(text) => changeFlat({ headerRow: Number(text) || undefined })}
    />
  );
}

/** Another sheet has other columns, so what was chosen about these is dropped. */
function SheetField({ source, sheets, change }: Props & { sheets: SheetNames }): ReactNode {
  return (
    <Guess
      label={t('sheet')}
      given={source.flat?.sheet}
      detected={sheets.first}
      options={plainOptions(sheets.names)}
      onChange={(sheet) => change({ flat: { sheet }, timeColumn: undefined, deviceColumns: undefined })}
    />
  );
}

const columnOptions = (preview: FlatFilePreview | undefined) =>
  plainOptions(preview?.columns.map(({ name }) => name) ?? []);

function TimeFields({ source, preview, change, changeFlat }: Props): ReactNode {
  const detected = preview?.source;
  return (
    <>
      <Guess
        label={t('timeColumn')}
        given={source.timeColumn}
        detected={detected?.timeColumn}
        options={columnOptions(preview)}
        onChange={(name) => change({ timeColumn: name || undefined })}
      />
      <Guess
        label={t('dateOrder')}
        given={source.flat?.dateOrder}
        detected={detected?.flat.dateOrder}
        options={[
          ['ymd', t('ymd')],
          ['dmy', t('dmy')],
          ['mdy', t('mdy')],
        ]}
        onChange={(dateOrder) => changeFlat({ dateOrder })}
      />
      <Guess
        label={t('timeUnit')}
        given={source.timeUnit}
        detected={detected?.timeUnit}
        options={plainOptions(TIME_UNITS)}
        onChange={(timeUnit) => change({ timeUnit })}
      />
      <TextField
        label={t('timeZone')}
        placeholder={detected?.timeZone ?? systemZone()}
        value={source.timeZone}
        onChange={(text) => change({ timeZone: text || undefined })}
      />
    </>
  );
}

function DeviceFields({ source, preview, change }: Props): ReactNode {
  const detected = preview?.source;
  return (
    <>
      <Guess
        label={t('deviceColumn')}
        given={source.deviceColumns?.[0]}
        detected={detected?.deviceColumns?.join(', ')}
        options={columnOptions(preview)}
        onChange={(name) => change({ deviceColumns: name === undefined ? undefined : [name] })}
      />
      <TextField
        label={t('device')}
        placeholder={detected?.device}
        value={source.device}
        onChange={(text) => change({ device: text || undefined })}
      />
    </>
  );
}

export function ImportFields(props: Props): ReactNode {
  const { source, preview, changeFlat } = props;
  const isCutIntoCells = !preview || takesReadOption(preview.kind, 'separator');
  return (
    <div className="fields" style={{ gridTemplateColumns: 'repeat(4, 1fr)' }}>
      {isCutIntoCells && <TextFileFields {...props} />}
      {preview?.sheets && <SheetField {...props} sheets={preview.sheets} />}
      {(isCutIntoCells || preview.sheets) && <HeaderField {...props} />}
      <TimeFields {...props} />
      <DeviceFields {...props} />
      {preview && takesReadOption(preview.kind, 'dialect') && (
        <Guess
          label={t('dialect')}
          given={source.flat?.dialect}
          detected={preview.source.flat.dialect}
          options={plainOptions(CSV_DIALECTS)}
          onChange={(dialect) => changeFlat({ dialect })}
        />
      )}
    </div>
  );
}
