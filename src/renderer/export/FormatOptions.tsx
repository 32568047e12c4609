import type { ReactNode } from 'react';
import { COMPRESSORS, WRITABLE_ENCODINGS } from '../../core/model/export';
import type { TargetFormat, TargetRef } from '../../core/model/export';
import { t } from '../text/text';
import { plainOptions, SelectField, TextField } from '../ui/controls';

interface Props {
  format: TargetFormat;
  draft: TargetRef;
  change(changes: Partial<TargetRef>): void;
}

export function FormatOptions({ format, draft, change }: Props): ReactNode {
  const choice = <Key extends keyof TargetRef>(
    key: Key,
    label: string,
    options: (readonly [TargetRef[Key], string])[],
  ): ReactNode => (
    <SelectField label={label} value={draft[key]} options={options} onChange={(value) => change({ [key]: value })} />
  );
  const automatic = [undefined, t('automatic')] as const;
  const storesSeries = format === 'tsfile' || format === 'iotdb';
  return (
    <>
      {format === 'csv' &&
        choice('dialect', t('dialect'), [
          ['excel', t('dialectExcel')],
          ['rfc', t('dialectRfc')],
          ['iotdb', t('dialectIotdb')],
        ])}
      {(format === 'csv' || format === 'jsonl') &&
        choice('timeFormat', t('times'), [
          ['raw', t('timesRaw')],
          ['iso', t('timesIso')],
        ])}
      {format === 'tsfile' &&
        choice('tsfileVersion', t('version'), [
          [undefined, t('version4')],
          [3, t('version3')],
        ])}
      {storesSeries &&
        choice('model', t('model'), [
          [undefined, t('asSource')],
          ['tree', t('treeModel')],
          ['aligned', t('alignedModel')],
          ['table', t('tableModel')],
        ])}
      {storesSeries && draft.model === 'table' && (
        <TextField
          label={t('tableName')}
          placeholder={t('automatic')}
          value={draft.table}
          onChange={(table) => change({ table })}
        />
      )}
      {format === 'tsfile' && choice('encoding', t('encoding'), [automatic, ...plainOptions(WRITABLE_ENCODINGS)])}
      {format === 'tsfile' && choice('compressor', t('compressor'), [automatic, ...plainOptions(COMPRESSORS)])}
      {storesSeries && (
        <TextField
          label={t(format === 'tsfile' ? 'partitionFiles' : 'partitionConnections')}
          type="number"
          min={1}
          placeholder="1"
          value={draft.partitions}
          onChange={(text) => change({ partitions: Number(text) || undefined })}
        />
      )}
    </>
  );
}
