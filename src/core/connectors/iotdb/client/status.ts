// Status codes, which 1.0 renumbered.
import { TidescopeError } from '../../../model/errors';
import type { ErrorCode } from '../../../model/errors';
import type { Message } from '../../../model/message';
import { say } from '../../../model/messages/iotdb';
import type { Status } from './idl';

export type Meaning =
  'done' | 'several' | 'sql' | 'login' | 'permission' | 'no-schema' | 'stopped' | 'busy' | 'expired' | 'other';

const BEFORE_1_0: Partial<Record<Meaning, number[]>> = {
  done: [200, 707],
  several: [506],
  sql: [401, 406, 407, 408, 409, 410],
  login: [600, 601],
  permission: [602],
  'no-schema': [301, 304, 404],
  stopped: [414],
  busy: [413],
  expired: [305],
};
const FROM_1_0: Partial<Record<Meaning, number[]>> = {
  done: [200, 400],
  several: [302],
  sql: [550, 616, 700, 701, 705, 707],
  login: [801, 802, 804],
  permission: [803],
  'no-schema': [500, 508],
  stopped: [712, 714, 715, 720],
  busy: [606, 717, 719],
  expired: [607],
};

const WORDING: Partial<Record<Meaning, [ErrorCode, Message]>> = {
  sql: ['sql', say.rejectedSql()],
  login: ['login', say.endedSession()],
  permission: ['permission', say.deniedPermission()],
  stopped: ['server', say.stoppedQuery()],
  busy: ['server', say.shortOfMemory()],
};

export class StatusError extends TidescopeError {
  constructor(
    server: Message,
    readonly status: Status,
    readonly meaning: Meaning,
  ) {
    const [code, what] = WORDING[meaning] ?? ['server', say.failed()];
    // A syntax error may go on to list every keyword.
    const reason = status.message
      ?.replace(/ expecting \{.{80,}/s, '')
      .replace(/\s+/g, ' ')
      .replace(/[. ]+$/, '');
    super(code, say.status({ server, what, reason: reason ?? say.noReason(), status: String(status.code) }));
  }
}

/** Undefined for success. Of several statuses, the first failure counts. */
export function failureOf(server: Message, status: Status | undefined, renumbered: boolean): StatusError | undefined {
  const entries = Object.entries(renumbered ? FROM_1_0 : BEFORE_1_0) as [Meaning, number[]][];
  const meaning = entries.find(([, codes]) => codes.includes(status?.code ?? 0))?.[0] ?? 'other';
  if (meaning === 'done') return undefined;
  if (meaning !== 'several' || !status?.parts?.length) return new StatusError(server, status ?? {}, meaning);
  return status.parts.map((part) => failureOf(server, part, renumbered)).find(Boolean);
}
