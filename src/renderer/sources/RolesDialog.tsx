// Which columns of a plain table hold the time and the device, and in which zone its times were written.
import { useState } from 'react';
import type { ReactNode } from 'react';
import type { SourceRef } from '../../core/model/selection';
import { offsetRule, systemZone } from '../../core/model/time-zone';
import type { Field } from '../../core/model/types';
import { splitNames } from '../text/format';
import { t } from '../text/text';
import { wordError } from '../text/word';
import { Message, plainOptions, SelectField, TextField } from '../ui/controls';
import { Dialog } from '../ui/Dialog';
import type { Closable } from '../ui/overlays';

type Roles = Pick<SourceRef, 'timeColumn' | 'deviceColumns' | 'timeZone'>;

export default function RolesDialog({
  source,
  fields,
  close,
}: Closable<Roles> & { source: SourceRef; fields: readonly Field[] }): ReactNode {
  const [timeColumn, setTimeColumn] = useState(source.timeColumn);
  const [devices, setDevices] = useState(source.deviceColumns?.join(', ') ?? '');
  const [zone, setZone] = useState(source.timeZone ?? '');
  const [problem, setProblem] = useState<string>();
  function apply(): void {
    const timeZone = zone.trim() || undefined;
    try {
      if (timeZone) offsetRule(timeZone);
      close({ timeColumn, deviceColumns: splitNames(devices), timeZone });
    } catch (error) {
      setProblem(wordError(error));
    }
  }
  const times = fields.filter(({ type }) => type === 'TIMESTAMP' || type === 'DATE').map(({ name }) => name);
  const tags = fields.filter(({ role }) => role === 'tag').map(({ name }) => name);
  return (
    <Dialog title={t('rolesTitle')} close={close} action={{ label: t('apply'), run: apply }}>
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
      <TextField
        label={t('localZone')}
        hint={t('zonelessHint')}
        placeholder={systemZone()}
        value={zone}
        onChange={setZone}
      />
      {problem && <Message level="error">{problem}</Message>}
    </Dialog>
  );
}
