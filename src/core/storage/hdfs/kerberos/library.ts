// The functions of the system's GSSAPI library (RFC 2744), which is loaded when a server first asks for Kerberos.
import path from 'node:path';
import { promisify } from 'node:util';
import { messageOf } from '../../../model/errors';
import { say } from '../../../model/messages/kerberos';
import { Fault } from '../faults';

const LIBRARIES: Partial<Record<string, string>> = {
  darwin: '/System/Library/Frameworks/GSS.framework/GSS',
  win32: path.join(process.env.ProgramFiles ?? 'C:\\Program Files', 'MIT', 'Kerberos', 'bin', 'gssapi64.dll'),
};
const LIBRARY = LIBRARIES[process.platform] ?? 'libgssapi_krb5.so.2';
/** Koffi's default of 128 KiB is little for a library that looks up hosts and loads plug-ins. */
const STACK_BYTES = 1 << 20;

/** A `gss_buffer_desc` that the library fills. */
export interface OutputBuffer {
  length?: number;
  value?: unknown;
}

/** Each function takes a place for its minor status first, and returns its major status. */
type Call = (minor: [number], ...rest: unknown[]) => number;
/** The same for a function that may wait for the KDC, and so runs on another thread. */
type SlowCall = (...parameters: Parameters<Call>) => Promise<number>;

export interface Gssapi {
  importName: Call;
  releaseName: Call;
  /** An extension of MIT's, which other libraries may lack. */
  acquireCredentialsFrom: SlowCall | undefined;
  releaseCredentials: Call;
  initContext: SlowCall;
  deleteContext: Call;
  wrapSizeLimit: Call;
  wrap: Call;
  unwrap: Call;
  displayStatus: Call;
  /** Copies the bytes out of a buffer that the library has filled, and frees it. */
  takeBytes(buffer: OutputBuffer): Buffer;
}

async function bind(): Promise<Gssapi> {
  const { default: koffi } = await import('koffi');
  koffi.config({ async_stack_size: STACK_BYTES });
  const library = koffi.load(LIBRARY);
  const { pointer, out, inout } = koffi;
  const [number, handle] = ['uint32_t', 'void *'];
  const [numberOut, handleOut, handleInOut] = [out(pointer(number)), out('void **'), inout('void **')];
  // Apple's headers leave no padding in structures on Intel processors.
  const struct = process.platform === 'darwin' && process.arch === 'x64' ? koffi.pack : koffi.struct;
  const buffer = pointer(struct({ length: 'size_t', value: 'void *' }));
  const oid = pointer(struct({ length: number, value: 'void *' }));
  const oidSet = pointer(struct({ count: 'size_t', elements: oid }));
  const setting = struct({ key: 'const char *', value: 'const char *' });
  const store = pointer(struct({ count: number, elements: pointer(setting) }));

  type Parameter = string | typeof buffer | typeof numberOut;
  const declare = (name: string, ...parameters: Parameter[]): ReturnType<typeof library.func> =>
    library.func(name, number, [numberOut, ...parameters]);
  const declareSlow = (name: string, ...parameters: Parameter[]): SlowCall =>
    promisify(declare(name, ...parameters).async) as SlowCall;
  const declareIfPresent = (name: string, ...parameters: Parameter[]): SlowCall | undefined => {
    try {
      return declareSlow(name, ...parameters);
    } catch {
      return undefined;
    }
  };
  const releaseBuffer = declare('gss_release_buffer', buffer);
  return {
    importName: declare('gss_import_name', buffer, oid, handleOut),
    releaseName: declare('gss_release_name', handleInOut),
    acquireCredentialsFrom: declareIfPresent(
      'gss_acquire_cred_from',
      ...[handle, number, oidSet, 'int', store],
      ...[handleOut, handle, handle],
    ),
    releaseCredentials: declare('gss_release_cred', handleInOut),
    initContext: declareSlow(
      'gss_init_sec_context',
      ...[handle, handleInOut, handle, oid, number, number, handle, buffer],
      ...[handle, out(buffer), numberOut, handle],
    ),
    deleteContext: declare('gss_delete_sec_context', handleInOut, handle),
    wrapSizeLimit: declare('gss_wrap_size_limit', handle, 'int', number, number, numberOut),
    wrap: declare('gss_wrap', handle, 'int', number, buffer, numberOut, out(buffer)),
    unwrap: declare('gss_unwrap', handle, buffer, out(buffer), numberOut, handle),
    displayStatus: declare('gss_display_status', number, 'int', handle, inout(pointer(number)), out(buffer)),
    takeBytes(filled) {
      const length = Number(filled.length ?? 0);
      // Electron forbids views of outside memory, so the bytes are decoded into a copy.
      const bytes = Buffer.from(length > 0 ? (koffi.decode(filled.value, 'uint8_t', length) as Uint8Array) : []);
      if (filled.value) releaseBuffer([0], filled);
      return bytes;
    },
  };
}

let loaded: Promise<Gssapi> | undefined;

export function loadGssapi(): Promise<Gssapi> {
  loaded ??= bind().catch((error) => {
    loaded = undefined;
    throw new Fault('unsupported', say.noLibrary({ library: LIBRARY, reason: messageOf(error) }));
  });
  return loaded;
}
