import { Fragment } from 'react';
import type { ReactNode } from 'react';
import { WRITE_OPTIONS } from '../../core/model/catalog';
import type { TargetFormat, TargetRef } from '../../core/model/export';
import { isServer, kindNamed } from '../../core/model/kinds';
import { t } from '../text/text';
import { TextField } from '../ui/controls';
import { OptionField } from '../ui/OptionField';
import { valueFor } from './target';

interface Props {
  format: TargetFormat;
  draft: TargetRef;
  change(changes: Partial<TargetRef>): void;
}

/** The fields for the options that the catalog gives a target. */
export function FormatOptions({ format, draft, change }: Props): ReactNode {
  const kind = kindNamed(format);
  const tableName = (
    <TextField
      label={t('tableName')}
      placeholder={t('automatic')}
      value={draft.table}
      onChange={(table) => change({ table })}
    />
  );
  return (
    <>
      {kind.writeOptions?.map((name) => (
        <Fragment key={name}>
          <OptionField
            option={WRITE_OPTIONS[name]}
            value={valueFor(format, name, draft)}
            without={kind.ignoredValues?.[name]}
            onChange={(value) => change({ [name]: value })}
          />
          {name === 'model' && draft.model === 'table' && tableName}
        </Fragment>
      ))}
      {kind.storesSeries && (
        <TextField
          label={t(isServer(kind) ? 'partitionConnections' : 'partitionFiles')}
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
