import { useState } from 'react';
import type { ReactNode } from 'react';
import { serverAt } from '../../core/model/kinds';
import { desktop } from '../desktop';
import { reportError } from '../state/toasts';
import { t } from '../text/text';
import { Dialog } from '../ui/Dialog';
import type { Closable } from '../ui/overlays';
import { PasswordFields } from './PasswordFields';

export default function PasswordDialog({
  address,
  message,
  close,
}: Closable<boolean> & { address: string; message: string }): ReactNode {
  const [secret, setSecret] = useState({ text: '', remember: false });
  const run = (): void =>
    void desktop.call('setSecret', address, secret.text, secret.remember).then(() => close(true), reportError);
  return (
    <Dialog title={t('logInTo', { name: address })} close={close} action={{ label: t('logIn'), run }}>
      <p className="muted">{message}</p>
      <PasswordFields label={serverAt(address)?.secret?.label ?? 'password'} secret={secret} onChange={setSecret} />
    </Dialog>
  );
}
