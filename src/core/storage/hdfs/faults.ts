// What goes wrong with a cluster, on either protocol, as one plain sentence.
import { cancellation, isCancellation, messageOf, TidescopeError, toMessage } from '../../model/errors';
import type { ErrorCode } from '../../model/errors';
import type { Message } from '../../model/message';
import { general } from '../../model/messages/general';
import { say } from '../../model/messages/hdfs';
import { fileFailure } from '../local';
import type { FileVerb } from '../local';

/** A failure that does not yet name its file; `attempt` adds that. The message completes "Cannot read LOCATION: ". */
export class Fault extends Error {
  constructor(
    readonly code: ErrorCode,
    readonly reason: Message,
  ) {
    super(reason.text);
  }
}

/** What went wrong, as a clause. */
export const reasonOf = (error: unknown): Message => (error instanceof Fault ? error.reason : toMessage(error));

/** A server could not be reached, stopped answering or closed the connection. It is worth trying another. */
export class LinkFault extends Fault {
  constructor(
    reason: Message,
    readonly timedOut = false,
  ) {
    super('unreachable', reason);
  }
}

/** Matched against "ClassName: message", in this order. Paths occur in messages, so most look at the class alone. */
const CAUSES: [RegExp, ErrorCode, Message][] = [
  [/^UnknownCryptoProtocolVersion/, 'unsupported', say.encryptionZone()],
  [/^SafeMode|^Retriable.*safe mode/is, 'server', say.safeMode()],
  [/^ParentNotDirectory|^AccessControl.*is not a directory/, 'not-found', general.pathThroughFile()],
  [/^FileNotFound\w+: Path is not a file/, 'io', general.isFolder()],
  [/^FileNotFound/, 'not-found', general.noSuchFile()],
  [/^InvalidPath|^IllegalArgument\w+: (Pathname|Invalid path)/, 'not-found', say.badName()],
  [/^(FileAlreadyExists|AlreadyBeingCreated)/, 'exists', general.existsAlready()],
  [/^\w*QuotaExceeded/, 'io', say.quotaUsed()],
  [/^(Standby|ObserverRetryOnActive)/, 'unreachable', say.standby()],
  [/^IOException: .*could only be (written|replicated) to/, 'io', say.dataNodesFull()],
  [/^BlockMissing|^Checksum/, 'io', say.badBlock()],
];

function readException(name: string, text: string): [ErrorCode, Message] {
  const [, code, reason] = CAUSES.find(([pattern]) => pattern.test(`${name}: ${text}`)) ?? [];
  if (code) return [code, reason!];
  const line = text.split('\n')[0].replace(/[.\s]+$/, '');
  if (!/^(AccessControl|Authorization|Security)/.test(name))
    return ['server', say.serverReports({ text: line || name })];
  const [, user, path] = /user=([^,]+), access=\w+, inode="(.*?)":/.exec(line) ?? [];
  return ['permission', user ? say.deniedToUser({ user, path }) : say.denied({ text: line })];
}

/** A Java exception that a server passed on. */
export class RemoteFault extends Fault {
  /** The name of the exception's class, without its package. */
  readonly exception: string;

  constructor(
    className: string,
    readonly text: string,
  ) {
    const name = className.replace(/^.*[.$]/, '');
    super(...readException(name, text));
    this.exception = name;
  }
}

/** For a `catch`: gives undefined if the file does not exist, and throws any other error on. */
export function unlessMissing(error: unknown): undefined {
  if (!(error instanceof Fault && error.code === 'not-found')) throw error;
}

export function refuseEncrypted(encrypted: boolean): void {
  if (encrypted) throw new Fault('unsupported', say.encryptionZone());
}

/** Over RPC, the client itself would have to code the blocks. Over WebHDFS, a DataNode does it. */
export function refuseEncryptedOrErasureCoded(encrypted: boolean, erasureCoded: boolean): void {
  refuseEncrypted(encrypted);
  if (erasureCoded) throw new Fault('unsupported', say.erasureCoding());
}

export const timeoutFault = (server: string, limitMs: number): LinkFault =>
  new LinkFault(say.silent({ server, seconds: limitMs / 1000 }), true);

export function linkFault(server: string, error: unknown): LinkFault {
  const { code } = error as NodeJS.ErrnoException;
  const unreachableAs = (reason: Message | string): LinkFault => new LinkFault(say.unreachable({ server, reason }));
  if (code === 'ECONNREFUSED') return unreachableAs(general.nothingListens());
  if (code === 'ECONNRESET' || code === 'EPIPE') return new LinkFault(say.closed({ server }));
  if (code === 'ENOTFOUND' || code === 'EAI_AGAIN') return unreachableAs(say.noSuchHost());
  return unreachableAs(code ?? messageOf(error));
}

/** Runs `work`, and turns any failure into an error that names the location. */
export async function attempt<T>(verb: FileVerb, location: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (cause) {
    if (isCancellation(cause)) throw cancellation();
    if (cause instanceof TidescopeError) throw cause;
    const code = cause instanceof Fault ? cause.code : 'io';
    throw new TidescopeError(code, fileFailure(verb, location, reasonOf(cause)), { cause });
  }
}
