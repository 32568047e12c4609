// The parts of the connection form that differ from one kind of server to another.
import type { ReactNode } from 'react';
import { CONNECTION_OPTIONS } from '../../core/model/catalog';
import type { ConnectionOption } from '../../core/model/catalog';
import type { Server } from '../../core/model/kinds';
import { labelText } from '../text/labels';
import { t } from '../text/text';
import { CheckField, Message, TextField } from '../ui/controls';
import { isSwitch, OptionField } from '../ui/OptionField';
import { shownOptions } from './connection-form';
import type { ConnectionForm } from './connection-form';

interface Props {
  form: ConnectionForm;
  change(changes: Partial<ConnectionForm>): void;
}

export function ServerNote({ server: { note } }: { server: Server }): ReactNode {
  if (!note) return null;
  const text = labelText(note.label);
  return note.isWarning ? <Message level="warning">{text}</Message> : <p className="muted">{text}</p>;
}

export function AddressFields({ form, change, setHost }: Props & { setHost(text: string): void }): ReactNode {
  const hasUser = form.server.user !== undefined;
  return (
    <div className="fields" style={{ gridTemplateColumns: hasUser ? '1fr 90px 130px' : '1fr 90px' }}>
      <TextField label={t('host')} value={form.host} onChange={setHost} autoFocus />
      <TextField label={t('port')} value={form.port} onChange={(port) => change({ port })} inputMode="numeric" />
      {hasUser && <TextField label={t('user')} value={form.user} onChange={(user) => change({ user })} />}
    </div>
  );
}

/** What to open on the server. */
export function PathFields({ form, change }: Props): ReactNode {
  const { path, plainTables } = form.server;
  const roleField = (role: 'timeColumn' | 'deviceColumns'): ReactNode => (
    <TextField
      label={t(role)}
      placeholder={t('automatic')}
      value={form[role]}
      onChange={(text) => change({ [role]: text })}
    />
  );
  return (
    <>
      {path && (
        <TextField
          label={labelText(path.label)}
          placeholder={path.placeholder}
          value={form.path}
          onChange={(text) => change({ path: text })}
        />
      )}
      {plainTables && (
        <div className="fields">
          {roleField('timeColumn')}
          {roleField('deviceColumns')}
        </div>
      )}
    </>
  );
}

/** The switches share a row, and each other option has its own. */
export function ConnectionOptionFields({ form, change }: Props): ReactNode {
  const shown = shownOptions(form);
  const switches = shown.filter((name) => isSwitch(CONNECTION_OPTIONS[name]));
  const field = (name: ConnectionOption): ReactNode => (
    <OptionField
      key={name}
      option={CONNECTION_OPTIONS[name]}
      value={form.options[name]}
      onChange={(value) => change({ options: { ...form.options, [name]: value } })}
    />
  );
  return (
    <>
      {switches.length > 0 && <div className="row wide">{switches.map(field)}</div>}
      {shown.filter((name) => !switches.includes(name)).map(field)}
    </>
  );
}

interface SaveProps {
  keep: boolean;
  setKeep(keep: boolean): void;
  name: string;
  setName(name: string): void;
}

export function SaveFields({ keep, setKeep, name, setName }: SaveProps): ReactNode {
  return (
    <div className="row">
      <CheckField label={t('saveConnection')} checked={keep} onChange={setKeep} />
      <input
        className="grow"
        aria-label={t('name')}
        placeholder={t('name')}
        disabled={!keep}
        value={name}
        onChange={({ target }) => setName(target.value)}
      />
    </div>
  );
}
