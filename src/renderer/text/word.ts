// The engine's errors and notices in the window's language, with dates for times.
import { toErrorRecord } from '../../core/model/errors';
import { AREAS, ENGLISH_JOINTS, fillSlots, isMessage } from '../../core/model/message';
import type { Message, Remedy, Style, TimeValue, Wordings } from '../../core/model/message';
import { guessTimeUnit } from '../../core/model/time';
import type { Clock } from '../../core/model/time';
import { systemZone } from '../../core/model/time-zone';
import { formatShortTime } from './format';
import { currentLanguage } from './text';

// Each of these files adds its area to `AREAS`.
import.meta.glob('../../core/model/messages/*.ts', { eager: true });

const CHINESE_JOINTS: Style['joints'] = { list: '、', and: ' 和 ', or: ' 或 ', clauses: '；', sentences: '' };

/** Undefined for a message of another release, such as one that runs on Spark's nodes. */
function wordingsOf({ key }: Message): Wordings | undefined {
  const [area, name] = key.split('.');
  return AREAS.get(area)?.[name];
}

function formatTimeValue(value: TimeValue, clock: Partial<Clock>): string {
  const time = BigInt(value.time);
  const unit = value.unit ?? clock.unit ?? guessTimeUnit({ from: time, to: time });
  return formatShortTime(time, { unit, zone: clock.zone ?? systemZone(), isElapsed: clock.isElapsed });
}

const styleFor = (clock: Partial<Clock>): Style => ({
  joints: currentLanguage() === 'zh' ? CHINESE_JOINTS : ENGLISH_JOINTS,
  time: (value) => formatTimeValue(value, clock),
  nested: (inner) => word(inner, clock),
});

/** `clock` is that of the tab that the message is about, as far as it is known. */
export function word(message: Message, clock: Partial<Clock> = {}): string {
  const wordings = wordingsOf(message);
  if (!wordings) return message.text;
  const text = currentLanguage() === 'zh' ? wordings.zh : (wordings.window ?? wordings.en);
  return fillSlots(text, message.values, styleFor(clock));
}

/** "a, b or c", in the window's language. */
export const wordChoices = (names: string[]): string => fillSlots('{names:choices}', { names }, styleFor({}));

/** For whatever a `catch` gets. */
export const wordError = (error: unknown): string => word(toErrorRecord(error).data);

/** The message's own remedy, or else that of the first message within it that has one. */
export function findRemedy(message: Message): Remedy | undefined {
  const inner = Object.values(message.values).flat().filter(isMessage);
  return wordingsOf(message)?.remedy ?? inner.map(findRemedy).find(Boolean);
}
