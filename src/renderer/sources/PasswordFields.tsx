import { useEffect, useState } from 'react';
import type { ReactNode } from 'react';
import { desktop } from '../desktop';
import { t } from '../text/text';
import { CheckField, TextField } from '../ui/controls';

export interface Secret {
  text: string;
  remember: boolean;
}

interface Props {
  label: 'password' | 'token';
  secret: Secret;
  onChange(secret: Secret): void;
  placeholder?: string;
}

export function PasswordFields({ label, secret, onChange, placeholder }: Props): ReactNode {
  const [hasKeyStore, setHasKeyStore] = useState<boolean>();
  useEffect(() => void desktop.call('hasKeyStore').then(setHasKeyStore), []);
  return (
    <>
      <TextField
        type="password"
        label={t(label)}
        hint={hasKeyStore === false ? t('noKeyStore') : undefined}
        placeholder={placeholder}
        value={secret.text}
        onChange={(text) => onChange({ ...secret, text })}
      />
      {hasKeyStore && (
        <CheckField
          label={t('rememberPassword')}
          checked={secret.remember}
          onChange={(remember) => onChange({ ...secret, remember })}
        />
      )}
    </>
  );
}
