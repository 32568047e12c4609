import { Dialog as Kit } from 'radix-ui';
import type { ReactNode } from 'react';
import { t } from '../text/text';

interface Props {
  title: string;
  close(): void;
  /** The main button, which Enter presses too. */
  action?: { label: string; run(): void; disabled?: boolean; danger?: boolean };
  /** At the left of the buttons. */
  extra?: ReactNode;
  widthPx?: number;
  children: ReactNode;
}

export function Dialog({ title, close, action, extra, widthPx = 460, children }: Props): ReactNode {
  return (
    <Kit.Root open onOpenChange={() => close()}>
      <Kit.Portal>
        <Kit.Overlay className="backdrop" />
        <Kit.Content
          className="dialog"
          style={{ width: widthPx }}
          aria-describedby={undefined}
          onInteractOutside={(event) => event.preventDefault()}
          onCloseAutoFocus={(event) => event.preventDefault()}
        >
          <form
            onSubmit={(event) => {
              event.preventDefault();
              action?.run();
            }}
          >
            <Kit.Title className="dialog-title">{title}</Kit.Title>
            <div className="dialog-body">{children}</div>
            <div className="dialog-buttons">
              {extra}
              <span className="grow" />
              <button type="button" className="button" onClick={() => close()}>
                {t(action ? 'cancel' : 'close')}
              </button>
              {action && (
                <button className={`button primary ${action.danger ? 'danger' : ''}`} disabled={action.disabled}>
                  {action.label}
                </button>
              )}
            </div>
          </form>
        </Kit.Content>
      </Kit.Portal>
    </Kit.Root>
  );
}
