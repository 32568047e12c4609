import { createContext, useContext } from 'react';
import type { MouseEvent } from 'react';
import type { Message } from '../../core/model/message';
import type { Clock } from '../../core/model/time';
import { word } from '../text/word';

/** A button that applies a remedy. */
export interface RemedyAction {
  label: string;
  run(event: MouseEvent): void;
}

/** What the place where a message is shown, such as a tab, adds to it. */
export interface MessageSetting {
  clock?: Partial<Clock>;
  remediesFor(message: Message): RemedyAction[];
}

export const MessageContext = createContext<MessageSetting>({ remediesFor: () => [] });

/** Words messages on the clock of the surrounding tab. */
export function useWording(): (message: Message) => string {
  const { clock } = useContext(MessageContext);
  return (message) => word(message, clock);
}
