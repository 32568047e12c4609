import { useContext } from 'react';
import type { ReactNode } from 'react';
import type { Message } from '../../core/model/message';
import { MessageContext } from './message-context';
import type { RemedyAction } from './message-context';

type Look = 'button' | 'link';

export function RemedyButtons({ actions, look }: { actions: RemedyAction[]; look: Look }): ReactNode {
  return actions.map(({ label, run }) => (
    <button key={label} type="button" className={look} onClick={run}>
      {label}
    </button>
  ));
}

/** The buttons that the surrounding tab offers for a message. */
export function Remedies({ message, look }: { message: Message; look: Look }): ReactNode {
  return <RemedyButtons actions={useContext(MessageContext).remediesFor(message)} look={look} />;
}
