import { useState } from 'react';
import type { ReactNode } from 'react';
import type { SavedConnection } from '../../core/model/desktop';
import { ALL_SERVERS, serverAt } from '../../core/model/kinds';
import type { Server } from '../../core/model/kinds';
import { useApp } from '../state/store';
import { t } from '../text/text';
import { Message, Segments, SelectField, Spinner } from '../ui/controls';
import { Dialog } from '../ui/Dialog';
import type { Closable } from '../ui/overlays';
import { blankForm, formOf, formOfAddress } from './connection-form';
import type { ConnectionForm } from './connection-form';
import { saveConnection } from './connections';
import { PasswordFields } from './PasswordFields';
import { AddressFields, ConnectionOptionFields, PathFields, SaveFields, ServerNote } from './ServerFields';
import { useConnectionForm } from './use-connection-form';

interface Props extends Closable<SavedConnection> {
  /** The kinds to choose from; all by default. */
  servers?: Server[];
  /** A saved connection to edit. */
  initial?: SavedConnection;
}

interface PickerProps {
  servers: Server[];
  form: ConnectionForm;
  replace(form: ConnectionForm): void;
}

function SavedPicker({ servers, form, replace }: PickerProps): ReactNode {
  const saved = useApp((state) => state.connections).filter(({ location }) => servers.includes(serverAt(location)!));
  if (saved.length === 0) return null;
  return (
    <SelectField
      label={t('savedConnections')}
      value={saved.find(({ name }) => name === form.name)?.name ?? ''}
      options={[['', t('newConnection')], ...saved.map(({ name }) => [name, name] as const)]}
      onChange={(chosen) =>
        replace(chosen ? formOf(saved.find(({ name }) => name === chosen)!) : blankForm(form.server))
      }
    />
  );
}

export default function ConnectionDialog({ servers = ALL_SERVERS, initial, close }: Props): ReactNode {
  const { form, secret, outcome, replace, rename, setSecret, test, submit } = useConnectionForm(() =>
    initial ? formOf(initial) : blankForm(servers[0]),
  );
  const [keep, setKeep] = useState(true);
  const { server } = form;
  const change = (changes: Partial<ConnectionForm>): void => replace({ ...form, ...changes });

  /** A whole address pasted as the host fills the form. One that is being typed does not, since it is not whole yet. */
  function setHost(host: string): void {
    const isPasted = Math.abs(host.length - form.host.length) > 1 || !serverAt(form.host);
    const pasted = isPasted ? formOfAddress(host, form.name) : undefined;
    if (!pasted || !servers.includes(pasted.form.server)) return change({ host });
    replace(pasted.form);
    if (pasted.password) setSecret({ ...secret, text: pasted.password });
  }

  function finish(connection: SavedConnection): void {
    if (keep) saveConnection(connection, initial?.name);
    close(connection);
  }

  const action = { label: t(server.role === 'cluster' ? 'apply' : 'connect'), run: () => submit(finish) };
  const testButton = (
    <button type="button" className="button" disabled={outcome === 'testing'} onClick={test}>
      {outcome === 'testing' && <Spinner />}
      {t('test')}
    </button>
  );
  return (
    <Dialog title={t('connectTitle')} close={close} widthPx={520} extra={testButton} action={action}>
      <Segments
        label={t('serverKind')}
        value={server}
        options={servers.map((one) => [one, one.name] as const)}
        onChange={(one) => replace(blankForm(one))}
      />
      <ServerNote server={server} />
      {!initial && <SavedPicker servers={servers} form={form} replace={replace} />}
      <AddressFields form={form} change={change} setHost={setHost} />
      {server.secret && (
        <PasswordFields
          label={server.secret.label}
          secret={secret}
          onChange={setSecret}
          placeholder={t('savedOrDefault')}
        />
      )}
      <PathFields form={form} change={change} />
      <ConnectionOptionFields form={form} change={change} />
      <SaveFields keep={keep} setKeep={setKeep} name={form.name} setName={rename} />
      {typeof outcome === 'object' && <Message level={outcome.level}>{outcome.message}</Message>}
    </Dialog>
  );
}
