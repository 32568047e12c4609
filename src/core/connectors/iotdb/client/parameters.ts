// What follows the port in an address: a database, and the parameters of IoTDB's JDBC driver. Each parameter is
// honoured or refused, because one that was ignored could send a password in the clear.
import { parseAddress, splitQuery } from '../../../model/address';
import { TidescopeError } from '../../../model/errors';
import type { Message } from '../../../model/message';
import { say } from '../../../model/messages/iotdb';
import { offsetRule } from '../../../model/time-zone';

export interface AddressSettings {
  /** Whether sessions speak the table model's SQL. */
  usesTables: boolean;
  database?: string;
  tls?: boolean;
  compact?: boolean;
  /** The zone in which the server reads the dates in SQL. */
  zone?: string;
  /** How long a call may go unanswered. 0 is for ever. */
  timeoutMs?: number;
}

const SWITCH = { pattern: /^(true|false)$/i, takes: ['true', 'false'] };
const ANY_TEXT = { pattern: /./, takes: [say.aValue()] };

/** The parameters that we honour, with the values that each takes. */
const HONOURED = new Map<string, { pattern: RegExp; takes: (string | Message)[] }>([
  ['use_ssl', SWITCH],
  ['rpc_compress', SWITCH],
  ['sql_dialect', { pattern: /^(tree|table)$/i, takes: ['tree', 'table'] }],
  ['network_timeout', { pattern: /^\d{1,9}$/, takes: [say.milliseconds()] }],
  ['charset', { pattern: /^utf-?8$/i, takes: ['UTF-8'] }],
  ['version', { pattern: /^V_1_0$/i, takes: ['V_1_0'] }],
  ['time_zone', ANY_TEXT],
  ['db', ANY_TEXT],
  ['user', ANY_TEXT],
  ['password', ANY_TEXT],
]);

const refusal = (message: Message): TidescopeError => new TidescopeError('usage', message);

/** No error repeats a value, since it could be a password. */
function checkedParameters(parameters: [string, string][]): Map<string, string> {
  const values = new Map<string, string>();
  for (const [name, value] of parameters) {
    const rule = HONOURED.get(name);
    if (name.startsWith('trust_store')) throw refusal(say.noTrustStore({ name }));
    if (!rule) throw refusal(say.unknownParameter({ name, known: [...HONOURED.keys()] }));
    if (!rule.pattern.test(value)) throw refusal(say.parameterTakes({ name, takes: rule.takes }));
    if ((values.get(name) ?? value) !== value) throw refusal(say.parameterConflicts({ name }));
    values.set(name, value);
  }
  return values;
}

export function readAddressSettings(location: string): AddressSettings {
  const address = parseAddress(location)!;
  const { path, parameters } = splitQuery(address.path);
  const values = checkedParameters(parameters);
  const wordOf = (name: string): string | undefined => values.get(name)?.toLowerCase();
  const database = path.replace(/^\/+|\/+$/g, '').toLowerCase() || wordOf('db');
  if (/^root(\.|$)|\//.test(database ?? '')) throw refusal(say.pathIsDatabase());
  const conflicts = {
    db: values.has('db') && wordOf('db') !== database,
    user: values.has('user') && values.get('user') !== address.user,
    sql_dialect: wordOf('sql_dialect') === 'tree' && database !== undefined,
  };
  for (const [name, isConflict] of Object.entries(conflicts))
    if (isConflict) throw refusal(say.parameterConflicts({ name }));
  const zone = values.get('time_zone');
  if (zone !== undefined) offsetRule(zone);
  return {
    usesTables: database !== undefined || wordOf('sql_dialect') === 'table',
    database,
    tls: wordOf('use_ssl') === 'true',
    compact: wordOf('rpc_compress') === 'true',
    zone,
    timeoutMs: Number(values.get('network_timeout') ?? 0),
  };
}
