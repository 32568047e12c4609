// The fields in which the user corrects how a file is read.
import type { ReactNode } from 'react';
import type { ReadOption } from '../../../core/model/catalog';
import { CSV_DIALECTS } from '../../../core/model/export';
import { takesReadOption } from '../../../core/model/kinds';
import type { FlatFilePreview, SheetNames } from '../../../core/model/protocol';
import type { FlatFileOptions, SourceRef } from '../../../core/model/selection';
import { systemZone } from '../../../core/model/time-zone';
import { t } from '../../text/text';
import { plainOptions, SelectField, TextField } from '../../ui/controls';
import { TEXT_ENCODINGS } from '../remedies';
import { chooseUnit, chosenUnit, unitChoices } from '../time-unit';
import { detectedLabel, Guess } from './Guess';

interface Props {
  source: SourceRef;
  /** Absent until the first preview arrives. */
  preview: FlatFilePreview | undefined;
  change(changes: Partial<SourceRef>): void;
  changeFlat(changes: Partial<FlatFileOptions>): void;
}

/** Until the format is known, the fields are those of CSV. */
const takesOption = ({ preview }: Props, option: ReadOption): boolean =>
  !preview || takesReadOption(preview.kind, option);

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
        detectedAs={detected?.separator === ' ' ? t('alignedColumns') : undefined}
        options={[
          [',', t('comma')],
          [';', t('semicolon')],
          ['\t', t('tabCharacter')],
          ['|', '|'],
          [' ', t('oneSpace')],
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
      min={0}
      hint={t('headerRowHint')}
      placeholder={detectedLabel(detected?.headerRow === 0 ? t('noHeader') : detected?.headerRow)}
      value={flat?.headerRow}
      onChange={(text) => changeFlat({ headerRow: text === '' ? undefined : Number(text) })}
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

function TimeFields(props: Props): ReactNode {
  const { source, preview, change, changeFlat } = props;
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
      {takesOption(props, 'timePattern') && (
        <TextField
          label={t('timePattern')}
          hint={t('timePatternHint')}
          placeholder={t('automatic')}
          value={source.flat?.timePattern}
          onChange={(text) => changeFlat({ timePattern: text || undefined })}
        />
      )}
      <Guess
        label={t('timeUnit')}
        given={chosenUnit(source)}
        detected={detected?.timeUnit}
        options={plainOptions(unitChoices(true))}
        onChange={(choice) => change(chooseUnit(source, choice))}
      />
      {(!preview?.isElapsed || source.timeZone !== undefined) && (
        <TextField
          label={t('timeZone')}
          title={t('localZonePurpose')}
          placeholder={detected?.timeZone ?? systemZone()}
          value={source.timeZone}
          onChange={(text) => change({ timeZone: text || undefined })}
        />
      )}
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
  const isCutIntoCells = takesOption(props, 'separator');
  return (
    <div className="fields" style={{ gridTemplateColumns: 'repeat(5, 1fr)' }}>
      {isCutIntoCells && <TextFileFields {...props} />}
      {preview?.sheets && <SheetField {...props} sheets={preview.sheets} />}
      {(isCutIntoCells || preview?.sheets) && <HeaderField {...props} />}
      {takesOption(props, 'dialect') && (
        <Guess
          label={t('dialect')}
          given={source.flat?.dialect}
          detected={preview?.source.flat.dialect}
          options={plainOptions(CSV_DIALECTS)}
          onChange={(dialect) => changeFlat({ dialect })}
        />
      )}
      <TimeFields {...props} />
      <DeviceFields {...props} />
      {takesOption(props, 'badCells') && (
        <SelectField<FlatFileOptions['badCells']>
          label={t('badCells')}
          value={source.flat?.badCells}
          options={[
            [undefined, t('badCellsMakeText')],
            ['null', t('badCellsAreEmpty')],
          ]}
          onChange={(badCells) => changeFlat({ badCells })}
        />
      )}
    </div>
  );
}
