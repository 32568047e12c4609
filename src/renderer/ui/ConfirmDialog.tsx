import type { ReactNode } from 'react';
import { Dialog } from './Dialog';
import type { Closable } from './overlay-props';

interface Props extends Closable<boolean> {
  title: string;
  message: string;
  action: string;
  detail?: string;
}

export default function ConfirmDialog({ title, message, action, detail, close }: Props): ReactNode {
  return (
    <Dialog title={title} close={close} action={{ label: action, run: () => close(true), danger: true }}>
      <p>{message}</p>
      {detail && <pre className="code">{detail}</pre>}
    </Dialog>
  );
}
