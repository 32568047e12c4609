// Which columns of a plain table hold the time and the device.
import { useState } from 'react';
import type { ReactNode } from 'react';
import type { SourceRef } from '../../core/model/selection';
import type { Field } from '../../core/model/types';
import { splitNames } from '../text/format';
import { t } from '../text/text';
import { plainOptions, SelectField, TextField } from '../ui/controls';
import { Dialog } from '../ui/Dialog';
import type { Closable } from '../ui/overlays';

type Roles = Pick<SourceRef, 'timeColumn' | 'deviceColumns'>;

export default function RolesDialog({
  source,
  fields,
  close,
}: Closable<Roles> & { source: SourceRef; fields: readonly Field[] }): ReactNode {
  const [timeColumn, setTimeColumn] = useState(source.timeColumn);
  const [devices, setDevices] = useState(source.deviceColumns?.join(', ') ?? '');
  const times = fields.filter(({ type }) => type === 'TIMESTAMP' || type === 'DATE').map(({ name }) => name);
  const tags = fields.filter(({ role }) => role === 'tag').map(({ name }) => name);
  return (
    <Dialog
      title={t('rolesTitle')}
      close={close}
      action={{ label: t('apply'), run: () => close({ timeColumn, deviceColumns: splitNames(devices) }) }}
    >
      <SelectField<string | undefined>
        label={t('timeColumn')}
        value={timeColumn}
        options={[
          [undefined, t('automatic')],
          ...plainOptions([...new Set([...times, ...(timeColumn ? [timeColumn] : [])])]),
        ]}
        onChange={setTimeColumn}
      />
      <TextField
        label={t('deviceColumns')}
        hint={t('commaSeparated')}
        placeholder={tags.join(', ') || t('automatic')}
        value={devices}
        onChange={setDevices}
      />
    </Dialog>
  );
}
