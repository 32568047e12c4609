// What the connection dialog holds, and what its buttons do.
import { useEffect, useRef, useState } from 'react';
import type { SavedConnection } from '../../core/model/desktop';
import { isCancellation } from '../../core/model/errors';
import { desktop } from '../desktop';
import { t } from '../text/text';
import { wordError } from '../text/word';
import { connectionOf } from './connection-form';
import type { ConnectionForm } from './connection-form';
import { secretAddressOf, testConnection } from './connections';
import type { Secret } from './PasswordFields';

const NO_SECRET: Secret = { text: '', remember: false };

type Outcome = { level: 'success' | 'error'; message: string } | 'testing';

interface FormState {
  form: ConnectionForm;
  secret: Secret;
  /** Of the last test, or of a failed attempt to use the form. */
  outcome: Outcome | undefined;
  /** Stops a test that is under way, since it is of the form as it was. */
  replace(form: ConnectionForm): void;
  rename(name: string): void;
  setSecret(secret: Secret): void;
  test(): void;
  /** Hands over the secret, and then the connection. */
  submit(use: (connection: SavedConnection) => void): void;
}

export function useConnectionForm(first: () => ConnectionForm): FormState {
  const [form, setForm] = useState(first);
  const [secret, setSecret] = useState(NO_SECRET);
  const [outcome, setOutcome] = useState<Outcome>();
  const running = useRef<AbortController>(undefined);
  useEffect(() => () => running.current?.abort(), []);

  function replace(next: ConnectionForm): void {
    running.current?.abort();
    setOutcome(undefined);
    // A password typed for one kind of server must not go to another.
    if (next.server !== form.server) setSecret(NO_SECRET);
    setForm(next);
  }

  async function attempt(remember: boolean, work: (connection: SavedConnection) => unknown): Promise<void> {
    try {
      const connection = connectionOf(form);
      if (secret.text) await desktop.call('setSecret', secretAddressOf(connection), secret.text, remember);
      await work(connection);
    } catch (error) {
      if (!isCancellation(error)) setOutcome({ level: 'error', message: wordError(error) });
    }
  }

  async function runTest(connection: SavedConnection): Promise<void> {
    setOutcome('testing');
    running.current = new AbortController();
    const name = await testConnection(connection, running.current.signal);
    setOutcome({ level: 'success', message: t('connected', { name }) });
  }

  return {
    form,
    secret,
    outcome,
    replace,
    rename: (name) => setForm({ ...form, name }),
    setSecret,
    test: () => void attempt(false, runTest),
    submit: (use) => void attempt(secret.remember, use),
  };
}
