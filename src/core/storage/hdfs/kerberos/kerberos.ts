// Whether a cluster is reached with Kerberos, and the two ways to log in to it.
import { say } from '../../../model/messages/kerberos';
import type { Settings } from '../config';
import { Fault } from '../faults';
import { Gssapi } from '../sasl/gssapi';
import type { SaslLogin } from '../sasl/mechanism';
import { readProtections, RPC_PROTECTION } from '../sasl/protection';
import { SecurityContext } from './context';
import type { ContextOptions, Service } from './context';
import { checkPrincipal } from './principal';

const FALLBACK_SETTING = 'ipc.client.fallback-to-simple-auth-allowed';

export class Kerberos {
  /** Over RPC, this holds from the start if the settings insist on Kerberos, and otherwise once a NameNode has asked. */
  isInUse: boolean;

  constructor(
    private readonly settings: Settings,
    private readonly keytab: string | undefined,
    private readonly limitMs: number,
  ) {
    const is = (name: string, value: string): boolean => settings(name)?.toLowerCase() === value;
    this.isInUse = is('hadoop.security.authentication', 'kerberos') && !is(FALLBACK_SETTING, 'true');
  }

  rpcLogin(host: string, signal: AbortSignal | undefined): SaslLogin {
    const protections = readProtections(this.settings, RPC_PROTECTION);
    return {
      method: 'KERBEROS',
      mechanism: 'GSSAPI',
      notOffered: new Fault('permission', say.notSecured({ name: FALLBACK_SETTING })),
      start: async (offer) => {
        const service = await checkPrincipal(this.settings, host, offer);
        return new Gssapi(await this.createContext('kerberos', service, signal), protections);
      },
    };
  }

  /** The Authorization header for one request to `host` (RFC 4559). A server takes each such header only once. */
  async httpLogin(host: string, signal: AbortSignal | undefined): Promise<string> {
    const firstToken = async (mechanism: ContextOptions['mechanism']): Promise<Buffer> => {
      const context = await this.createContext(mechanism, { name: 'HTTP', host }, signal);
      return context.step().finally(() => context.dispose());
    };
    // SPNEGO would hide why there is no ticket, or turn to another mechanism. So plain Kerberos fetches the ticket first.
    await firstToken('kerberos');
    return `Negotiate ${(await firstToken('spnego')).toString('base64')}`;
  }

  private createContext(
    mechanism: ContextOptions['mechanism'],
    service: Service,
    signal: AbortSignal | undefined,
  ): Promise<SecurityContext> {
    return SecurityContext.create({ mechanism, service, keytab: this.keytab, limitMs: this.limitMs, signal });
  }
}
