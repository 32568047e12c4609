// The variables in Hadoop's settings: ${env.NAME}, Java's system properties such as ${user.name}, and other settings.
import { homedir, tmpdir, userInfo } from 'node:os';
import path from 'node:path';
import { TidescopeError } from '../../model/errors';
import { say } from '../../model/messages/hdfs';

/** Hadoop's own limit for one value. */
const MAX_SUBSTITUTIONS = 20;
/** A name has no dollar sign, so of two nested variables this finds the inner one. */
const VARIABLE = /\$\{([^$} ]+)\}/;

export function loginName(): string | undefined {
  try {
    return userInfo().username;
  } catch {
    // A container may run under a user id that has no name.
    return process.env.USER || process.env.USERNAME || undefined;
  }
}

const JAVA_PROPERTIES = new Map<string, () => string | undefined>([
  ['user.name', loginName],
  ['user.home', homedir],
  ['user.dir', () => process.cwd()],
  ['java.io.tmpdir', () => (process.platform === 'linux' ? '/tmp' : tmpdir())],
  ['file.separator', () => path.sep],
  ['path.separator', () => path.delimiter],
]);

/** What the property would be in Hadoop's shell, whose JVM is given the options in these two variables. */
function systemProperty(name: string): string | undefined {
  const { HADOOP_OPTS = '', HADOOP_CLIENT_OPTS = '' } = process.env;
  const prefix = `-D${name}=`;
  const option = `${HADOOP_OPTS} ${HADOOP_CLIENT_OPTS}`.split(/\s+/).findLast((word) => word.startsWith(prefix));
  return option?.slice(prefix.length) ?? JAVA_PROPERTIES.get(name)?.();
}

/** As in a shell, `NAME-default` stands in for a variable that is unset, and `NAME:-default` for an empty one too. */
function environmentVariable(expression: string): string | undefined {
  const [, name, operator, fallback] = /^(.*?)(?:(:?-)(.*))?$/s.exec(expression)!;
  const value = process.env[name];
  return operator === ':-' ? value || fallback : (value ?? fallback);
}

/**
 * The value of a setting, with its variables filled in from the left. As in Hadoop, this stops at the first variable
 * that has no value, and a value that refers to itself stays as it was written.
 */
export function expandSetting(name: string, rawValue: (name: string) => string | undefined): string | undefined {
  const written = rawValue(name);
  if (written === undefined) return undefined;
  let text = written;
  for (let count = 0; count < MAX_SUBSTITUTIONS; count++) {
    const match = VARIABLE.exec(text);
    if (!match) return text;
    const [reference, variable] = match;
    const outside = variable.startsWith('env.') ? environmentVariable(variable.slice(4)) : systemProperty(variable);
    const value = outside ?? rawValue(variable);
    if (value === undefined) return text;
    if (value.includes(reference)) return written;
    text = text.slice(0, match.index) + value + text.slice(match.index + reference.length);
  }
  throw new TidescopeError('corrupt', say.endlessVariables({ name }));
}
