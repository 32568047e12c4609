// A login on a connection, and what it tells about the server.
import { setTimeout as delay } from 'node:timers/promises';
import { TidescopeError } from '../../../model/errors';
import type { Message } from '../../../model/message';
import { general } from '../../../model/messages/general';
import { say } from '../../../model/messages/iotdb';
import { TIME_UNITS } from '../../../model/time';
import type { TimeUnit } from '../../../model/time';
import { Connection, RemoteFault, serverLabel, unreachableError } from './connection';
import type { Endpoint } from './connection';
import type { Reply, Status } from './idl';
import { failureOf } from './status';

const LOGIN_TIMEOUT_MS = 15_000;
/**
 * IoTDB 0.10 does not answer a framed message. After this long without an answer, an unframed connection is tried as
 * well.
 */
const UNFRAMED_AFTER_MS = 3000;
/** Wire values of the protocol versions V2 (0.10) and V3. */
const [PROTOCOL_V2, PROTOCOL_V3] = [1, 2];
const WRONG_LOGIN = [600, 603, 801, 804];

export interface Login extends Endpoint {
  user: string;
  password: string;
  /** The zone in which the server reads the dates in SQL. */
  zone: string;
  /** Whether the session speaks the table model's SQL. */
  usesTables: boolean;
  database?: string;
}

export interface Traits {
  version: string;
  /** The version as a number that orders: see `release`. */
  release: number;
  unit: TimeUnit;
  maxFrameBytes: number | undefined;
  /** The client version that the server accepted at login. It is undefined for 0.10, which asks for none. */
  client: string | undefined;
}

export const release = (major: number, minor = 0, patch = 0): number => major * 1e6 + minor * 1e3 + patch;

export class Session {
  constructor(
    readonly connection: Connection,
    readonly label: Message,
    readonly id: number,
    readonly statement: number,
    readonly traits: Traits,
  ) {}

  check(status: Status | undefined): void {
    const failure = failureOf(this.label, status, this.traits.release >= release(1));
    if (failure) throw failure;
  }
}

async function greet(
  connection: Connection,
  login: Login,
  client: string | undefined,
): Promise<[Reply<'openSession'>, string | undefined]> {
  const { user, password, zone, usesTables, database } = login;
  if (!client) {
    const request = { protocol: PROTOCOL_V2, user, password };
    // 0.9 throws on a protocol that it does not know; the empty reply then stands for an unsupported version.
    const emptyIfRefused = (error: unknown): Promise<never> | object =>
      error instanceof RemoteFault ? {} : Promise.reject(error);
    return [await connection.call('openSession:0.10', { request }).catch(emptyIfRefused), client];
  }
  const settings = new Map(Object.entries({ version: client, sql_dialect: usesTables ? 'table' : 'tree' }));
  if (database) settings.set('db', database);
  try {
    const request = { protocol: PROTOCOL_V3, zone, user, password, settings };
    return [await connection.call('openSession', { request }), client];
  } catch (error) {
    // 0.13 and 1.0.0 throw on a client newer than they know.
    if (error instanceof RemoteFault && client === 'V_1_0') return greet(connection, login, 'V_0_13');
    throw error;
  }
}

async function traitsOf(connection: Connection, server: Message, client: string | undefined): Promise<Traits> {
  const { version = '', unit, maxFrameBytes } = await connection.call('getProperties', {});
  const [, major, minor, patch] = /(\d+)\.(\d+)(?:\.(\d+))?/.exec(version) ?? [];
  const known = TIME_UNITS.find((other) => other === unit);
  if (major === undefined || !known)
    throw new TidescopeError('unsupported', say.unknownTraits({ server, version, unit: String(unit) }));
  return { version, release: release(+major, +minor, +(patch ?? 0)), unit: known, maxFrameBytes, client };
}

async function logIn(connection: Connection, login: Login, asClient?: string, known?: Traits): Promise<Session> {
  const server = serverLabel(login);
  const [{ status, protocol, session }, client] = await greet(connection, login, asClient);
  if (protocol !== PROTOCOL_V2 && protocol !== PROTOCOL_V3)
    throw new TidescopeError('unsupported', say.unsupportedVersion({ server }));
  if (WRONG_LOGIN.includes(status?.code ?? 0))
    throw new TidescopeError('login', general.loginRefused({ server, user: login.user }));
  const failure = failureOf(server, status, true);
  if (failure) throw failure;
  const traits = known ?? (await traitsOf(connection, server, client));
  if (login.usesTables && traits.release < release(2))
    throw new TidescopeError('unsupported', say.noTables({ server, version: traits.version }));
  if (!client) await connection.call('setTimeZone', { request: { session, zone: login.zone } });
  return new Session(connection, server, session!, await connection.call('requestStatementId', { session }), traits);
}

/**
 * Connects and logs in. Without `known` traits, it finds out by trial which version of the protocol the server speaks.
 */
export async function openSession(login: Login, signal: AbortSignal, known?: Traits): Promise<Session> {
  const tried: Connection[] = [];
  const settled = new AbortController();
  const stop = AbortSignal.any([signal, settled.signal]);
  const attempt = async (client: string | undefined): Promise<Session> => {
    const connection = await Connection.open(login, client !== undefined);
    tried.push(connection);
    if (stop.aborted) connection.close();
    return logIn(connection, login, client, known);
  };
  const wait = (ms: number): Promise<void> => delay(ms, undefined, { signal: stop });
  const isLost = (error: unknown): boolean => error instanceof TidescopeError && error.code === 'io';
  const advice = say.checkProtocol();
  const first = attempt(known ? known.client : 'V_1_0');
  let unframed: Promise<Session> | undefined;
  const attemptUnframed = (): Promise<Session> => {
    unframed ??= attempt(undefined);
    return unframed;
  };
  const explainHangUp = (error: unknown): Promise<never> =>
    Promise.reject(isLost(error) ? unreachableError(login, general.clauses({ parts: [say.hungUp(), advice] })) : error);
  const found = known
    ? [first]
    : [
        first.catch((error) =>
          isLost(error) && tried[0]?.connected ? attemptUnframed().catch(explainHangUp) : Promise.reject(error),
        ),
        wait(UNFRAMED_AFTER_MS).then(() =>
          attemptUnframed().catch((error) => (isLost(error) ? new Promise<never>(() => {}) : Promise.reject(error))),
        ),
      ];
  const late = wait(LOGIN_TIMEOUT_MS).then(() => {
    const silence = general.noAnswer({ seconds: LOGIN_TIMEOUT_MS / 1000 });
    throw unreachableError(login, tried[0]?.connected ? general.clauses({ parts: [silence, advice] }) : silence);
  });
  let session: Session | undefined;
  try {
    session = await Promise.race([...found, late]);
    return session;
  } finally {
    settled.abort();
    for (const connection of tried) if (connection !== session?.connection) connection.close();
  }
}
