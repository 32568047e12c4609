import { useEffect, useRef, useState } from 'react';
import type { ReactNode } from 'react';
import { parseAddress } from '../../core/model/address';
import type { SavedConnection } from '../../core/model/desktop';
import { isCancellation, toErrorRecord } from '../../core/model/errors';
import { desktop } from '../desktop';
import { useApp } from '../state/store';
import { withoutPassword } from '../state/tab';
import { t } from '../text/text';
import { CheckField, Message, Segments, SelectField, Spinner, TextField } from '../ui/controls';
import { Dialog } from '../ui/Dialog';
import type { Closable } from '../ui/overlays';
import {
  blankForm,
  connectionOf,
  formOf,
  saveConnection,
  secretAddressOf,
  SERVER_NAMES,
  testConnection,
} from './connections';
import type { ConnectionForm, ServerKind } from './connections';
import { PasswordFields } from './PasswordFields';

const PATHS = {
  iotdb: ['iotdbDatabase', ''],
  dolphindb: ['dolphinTable', 'dfs://database/table'],
  hdfs: ['folder', '/'],
  webhdfs: ['folder', '/'],
} as const;

interface Props extends Closable<SavedConnection> {
  kinds?: ServerKind[];
  initial?: SavedConnection;
}

function isAddress(text: string): boolean {
  try {
    return parseAddress(text) !== undefined;
  } catch {
    return false;
  }
}

export default function ConnectionDialog({
  kinds = Object.keys(SERVER_NAMES) as ServerKind[],
  initial,
  close,
}: Props): ReactNode {
  const saved = useApp((state) => state.connections).filter((connection) => kinds.includes(formOf(connection).kind));
  const [form, setForm] = useState(() => (initial ? formOf(initial) : blankForm(kinds[0])));
  const [secret, setSecret] = useState({ text: '', remember: false });
  const [keep, setKeep] = useState(true);
  const [outcome, setOutcome] = useState<{ level: 'success' | 'error'; message: string } | 'testing'>();
  const test = useRef<AbortController>(undefined);
  useEffect(() => () => test.current?.abort(), []);
  const { kind } = form;
  const hasPassword = kind !== 'hdfs' && kind !== 'webhdfs';

  function replace(next: ConnectionForm): void {
    test.current?.abort();
    setOutcome(undefined);
    // A password typed for one kind of server must not go to another.
    if (next.kind !== kind) setSecret({ text: '', remember: false });
    setForm(next);
  }
  const set =
    <Key extends keyof ConnectionForm>(key: Key) =>
    (value: ConnectionForm[Key]) =>
      replace({ ...form, [key]: value });

  /** A whole address pasted as the host fills the form. */
  function setHost(text: string): void {
    if (!isAddress(text) || text.length <= form.host.length + 1) return set('host')(text);
    const { location, password } = withoutPassword(text);
    replace(formOf({ name: form.name, location }));
    if (password) setSecret({ ...secret, text: password });
  }

  async function attempt(
    remember: boolean,
    work: (connection: SavedConnection) => Promise<void> | void,
  ): Promise<void> {
    try {
      const connection = connectionOf(form);
      if (secret.text) await desktop.call('setSecret', secretAddressOf(connection), secret.text, remember);
      await work(connection);
    } catch (error) {
      if (!isCancellation(error)) setOutcome({ level: 'error', message: toErrorRecord(error).message });
    }
  }
  const runTest = (): void =>
    void attempt(false, async (connection) => {
      setOutcome('testing');
      const name = await testConnection(connection, (test.current = new AbortController()).signal);
      setOutcome({ level: 'success', message: t('connected', { name }) });
    });
  const run = (): void =>
    void attempt(secret.remember, (connection) => {
      if (keep) saveConnection(connection, initial?.name);
      close(connection);
    });

  const testButton = (
    <button type="button" className="button" disabled={outcome === 'testing'} onClick={runTest}>
      {outcome === 'testing' && <Spinner />}
      {t('test')}
    </button>
  );
  return (
    <Dialog
      title={t('connectTitle')}
      close={close}
      widthPx={520}
      extra={testButton}
      action={{ label: t(kind === 'sc' ? 'apply' : 'connect'), run }}
    >
      <Segments
        label={t('serverKind')}
        value={kind}
        options={kinds.map((one) => [one, SERVER_NAMES[one]] as const)}
        onChange={(one) => replace(blankForm(one))}
      />
      {kind === 'dolphindb' && <Message level="warning">{t('dolphinUntested')}</Message>}
      {kind === 'sc' && <p className="muted">{t('sparkHint')}</p>}
      {saved.length > 0 && !initial && (
        <SelectField
          label={t('savedConnections')}
          value={saved.find(({ name }) => name === form.name)?.name ?? ''}
          options={[['', t('newConnection')], ...saved.map(({ name }) => [name, name] as const)]}
          onChange={(chosen) => replace(chosen ? formOf(saved.find(({ name }) => name === chosen)!) : blankForm(kind))}
        />
      )}
      <div className="fields" style={{ gridTemplateColumns: kind === 'sc' ? '1fr 90px' : '1fr 90px 130px' }}>
        <TextField label={t('host')} value={form.host} onChange={setHost} autoFocus />
        <TextField label={t('port')} value={form.port} onChange={set('port')} inputMode="numeric" />
        {kind !== 'sc' && <TextField label={t('user')} value={form.user} onChange={set('user')} />}
      </div>
      {hasPassword && (
        <PasswordFields
          isToken={kind === 'sc'}
          secret={secret}
          onChange={setSecret}
          placeholder={t('savedOrDefault')}
        />
      )}
      {kind !== 'sc' && (
        <TextField label={t(PATHS[kind][0])} placeholder={PATHS[kind][1]} value={form.path} onChange={set('path')} />
      )}
      {kind === 'dolphindb' && (
        <div className="fields">
          <TextField
            label={t('timeColumn')}
            placeholder={t('automatic')}
            value={form.timeColumn}
            onChange={set('timeColumn')}
          />
          <TextField
            label={t('deviceColumns')}
            placeholder={t('automatic')}
            value={form.deviceColumns}
            onChange={set('deviceColumns')}
          />
        </div>
      )}
      {kind !== 'dolphindb' && (
        <div className="row wide">
          {kind !== 'hdfs' && <CheckField label="TLS" checked={form.tls} onChange={set('tls')} />}
          {kind === 'iotdb' && (
            <CheckField label={t('compactProtocol')} checked={form.compact} onChange={set('compact')} />
          )}
          {kind === 'hdfs' && (
            <CheckField
              label={t('datanodeHostnames')}
              checked={form.datanodeHostnames}
              onChange={set('datanodeHostnames')}
            />
          )}
        </div>
      )}
      {form.tls && kind !== 'sc' && <TextField label={t('caFile')} value={form.caFile} onChange={set('caFile')} />}
      <div className="row">
        <CheckField label={t('saveConnection')} checked={keep} onChange={setKeep} />
        <input
          className="grow"
          aria-label={t('name')}
          placeholder={t('name')}
          disabled={!keep}
          value={form.name}
          onChange={({ target }) => setForm({ ...form, name: target.value })}
        />
      </div>
      {typeof outcome === 'object' && <Message level={outcome.level}>{outcome.message}</Message>}
    </Dialog>
  );
}
