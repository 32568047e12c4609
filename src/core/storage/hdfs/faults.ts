// What goes wrong with a cluster, on either protocol, as one plain sentence.
import { isCancellation, messageOf, TidescopeError } from '../../model/errors';
import type { ErrorCode } from '../../model/errors';

/** A cause that does not know its location yet. The message completes "Cannot read LOCATION: ". */
export class Fault extends Error {
  constructor(
    readonly code: ErrorCode,
    reason: string,
  ) {
    super(reason);
  }
}

/** A server could not be reached, fell silent or hung up. Another may do better. */
export class LinkFault extends Fault {
  constructor(
    reason: string,
    readonly timedOut = false,
  ) {
    super('unreachable', reason);
  }
}

export const NOT_FOUND = 'there is no such file or folder';
export const KERBEROS = 'the cluster requires Kerberos, which Tidescope does not support';
const ENCRYPTION_ZONE = 'it is in an encryption zone, which Tidescope does not support';
const ERASURE_CODING = 'HDFS stores it with erasure coding, which Tidescope does not support';
export const NO_DATANODE = 'no DataNode can take its data; they are down or full';
export const REPLACED = 'it was replaced after it was opened; open it again';

/** Matched against "ClassName: message", in this order. Paths occur in messages, so most look at the class alone. */
const CAUSES: [RegExp, ErrorCode, string][] = [
  [/^\w+: SIMPLE authentication is not enabled/, 'unsupported', KERBEROS],
  [/^UnknownCryptoProtocolVersion/, 'unsupported', ENCRYPTION_ZONE],
  [/^SafeMode|^Retriable.*safe mode/is, 'server', 'the NameNode is in safe mode; try again when it has left it'],
  [/^ParentNotDirectory|^AccessControl.*is not a directory/, 'not-found', 'part of its path is not a folder'],
  [/^FileNotFound\w+: Path is not a file/, 'io', 'it is a folder'],
  [/^FileNotFound/, 'not-found', NOT_FOUND],
  [/^InvalidPath|^IllegalArgument\w+: (Pathname|Invalid path)/, 'not-found', 'HDFS does not allow such a name'],
  [/^(FileAlreadyExists|AlreadyBeingCreated)/, 'exists', 'it exists already'],
  [/^\w*QuotaExceeded/, 'io', 'the quota of its folder is used up'],
  [
    /^(Standby|ObserverRetryOnActive)/,
    'unreachable',
    'the NameNode is on standby; use the active one, or the name service',
  ],
  [/^IOException: .*could only be (written|replicated) to/, 'io', NO_DATANODE],
  [/^BlockMissing|^Checksum/, 'io', 'every replica of one of its blocks is bad'],
];

function causeOf(name: string, text: string): [ErrorCode, string] {
  const [, code, reason] = CAUSES.find(([pattern]) => pattern.test(`${name}: ${text}`)) ?? [];
  if (code) return [code, reason!];
  const line = text.split('\n')[0].replace(/[.\s]+$/, '');
  if (!/^(AccessControl|Authorization|Security)/.test(name)) return ['server', `the server reports "${line || name}"`];
  const [, user, path] = /user=([^,]+), access=\w+, inode="(.*?)":/.exec(line) ?? [];
  return ['permission', user ? `permission is denied to user ${user} at ${path}` : `permission is denied (${line})`];
}

/** A Java exception that a server passed on. */
export class RemoteFault extends Fault {
  /** Without its package. */
  readonly exception: string;

  constructor(className: string, text: string) {
    const name = className.replace(/^.*[.$]/, '');
    super(...causeOf(name, text));
    this.exception = name;
  }
}

export const cancelled = (): TidescopeError => new TidescopeError('cancelled', 'Cancelled.');

/** For `catch`: nothing there is no error. */
export function unlessMissing(error: unknown): undefined {
  if (!(error instanceof Fault && error.code === 'not-found')) throw error;
}

export function refuseCoded(encrypted: boolean, erasureCoded: boolean): void {
  if (encrypted || erasureCoded) throw new Fault('unsupported', encrypted ? ENCRYPTION_ZONE : ERASURE_CODING);
}

export const silence = (server: string, limitMs: number): LinkFault =>
  new LinkFault(`${server} did not answer within ${limitMs / 1000} s`, true);

export function linkFault(server: string, error: unknown): LinkFault {
  const { code } = error as NodeJS.ErrnoException;
  if (code === 'ECONNREFUSED') return new LinkFault(`${server} is unreachable (nothing listens there)`);
  if (code === 'ECONNRESET' || code === 'EPIPE') return new LinkFault(`${server} closed the connection`);
  if (code === 'ENOTFOUND' || code === 'EAI_AGAIN')
    return new LinkFault(`${server} is unreachable (no such host is known)`);
  return new LinkFault(`${server} is unreachable (${code ?? messageOf(error)})`);
}

/** Gives any failure of `work` its location. */
export async function attempt<T>(verb: string, location: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (cause) {
    if (isCancellation(cause)) throw cancelled();
    if (cause instanceof TidescopeError) throw cause;
    const code = cause instanceof Fault ? cause.code : 'io';
    throw new TidescopeError(code, `Cannot ${verb} ${location}: ${messageOf(cause)}.`, { cause });
  }
}
