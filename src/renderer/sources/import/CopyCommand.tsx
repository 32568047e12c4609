import { useState } from 'react';
import type { ReactNode } from 'react';
import type { SourceRef } from '../../../core/model/selection';
import { desktop, isWindows } from '../../desktop';
import { t } from '../../text/text';
import { commandFor } from './command';

const SHELL = isWindows ? 'PowerShell' : 'sh';

/** The button that copies the import choices as a command, and what became of it. */
export function CopyCommand({ source, disabled }: { source: SourceRef; disabled: boolean }): ReactNode {
  const [copied, setCopied] = useState<string>();
  const command = commandFor(source, SHELL);
  async function copy(text: string): Promise<void> {
    await desktop.call('copyText', text);
    setCopied(text);
  }
  return (
    <span className="row">
      <button
        type="button"
        className="button"
        title={command}
        disabled={disabled || !command}
        onClick={() => void copy(command!)}
      >
        {t('copyCommand')}
      </button>
      <span className="muted" aria-live="polite">
        {command ? copied === command && t('commandCopied', { shell: SHELL }) : t('commaInDeviceColumn')}
      </span>
    </span>
  );
}
