import type { ReactNode } from 'react';
import { desktop } from '../desktop';
import { t } from '../text/text';
import { Dialog } from './Dialog';
import type { Closable } from './overlay-props';

export default function TextDialog({ title, text, close }: Closable & { title: string; text: string }): ReactNode {
  const copy = (
    <button type="button" className="button" onClick={() => void desktop.call('copyText', text)}>
      {t('copy')}
    </button>
  );
  return (
    <Dialog title={title} close={close} extra={copy} widthPx={640}>
      <pre className="code" tabIndex={0}>
        {text}
      </pre>
    </Dialog>
  );
}
