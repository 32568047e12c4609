import { existsSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { version } from '../../package.json';
import { commandError } from '../commands/errors';
import { toErrorRecord } from '../core/model/errors';
import { hasOwnSql } from '../core/model/kinds';
import { setPasswordSource } from '../core/storage/passwords';
import { commandOf, parseArguments } from './arguments';
import type { Invocation } from './arguments';
import { helpText } from './help';
import { endsInSql } from './operands';
import type { Run } from './run';
import { ClosedOutput, print, Terminal } from './terminal';

const COMMANDS: Record<string, () => Promise<(run: Run) => Promise<void>>> = {
  info: async () => (await import('./info')).info,
  query: async () => (await import('./query')).query,
  convert: async () => (await import('./convert')).convert,
  sparkStep: async () => (await import('./spark-step')).sparkStep,
  summary: async () => (await import('./summary')).summary,
  diff: async () => (await import('./diff')).diff,
  check: async () => (await import('./check')).check,
};

/** Undefined if there is no terminal to ask at. */
async function askForPassword(address: string): Promise<string | undefined> {
  return process.stdin.isTTY ? (await import('./password-prompt')).promptForPassword(address) : undefined;
}

async function runCommand(invocation: Invocation, terminal: Terminal): Promise<void> {
  const { command, operands, sql, spark, sparkStep } = invocation;
  if (operands.length === 0) throw commandError('usage', `${command} needs a SOURCE.`);
  const hasSqlOperand = endsInSql(invocation);
  const runsSqlHere = (sql !== undefined || hasSqlOperand) && !spark && !sparkStep && !hasOwnSql(operands[0]);
  if (runsSqlHere) (await import('../core/sql/workers')).sqlWorkers.warm();
  const [{ Engine }, { Passwords }, work] = await Promise.all([
    import('../core/engine/engine'),
    import('../commands/passwords'),
    COMMANDS[sparkStep ? 'sparkStep' : command](),
  ]);
  const passwords = new Passwords();
  setPasswordSource(passwords.lookUp);
  const engine = new Engine({ secrets: passwords.lookUp });
  const withoutPasswords = operands.map((operand, at) => {
    const isLast = at === operands.length - 1;
    return isLast && hasSqlOperand
      ? operand
      : passwords.takeFrom(operand, isLast && (command === 'convert' || command === 'diff'));
  });
  if (operands[0] === '-' && !sparkStep)
    withoutPasswords[0] = await (await import('./standard-input')).saveStandardInput(invocation);
  const run = { ...invocation, operands: withoutPasswords, engine, secrets: passwords.lookUp, terminal };
  terminal.isQuiet = Boolean(invocation.quiet);
  terminal.cancelOnSignals();
  await passwords.retrying(() => work(run), askForPassword).finally(() => engine.close());
}

async function main(argv: string[], terminal: Terminal): Promise<number> {
  const asks = (...words: string[]): boolean => argv.some((word) => words.includes(word));
  if (argv[0] === 'help') await print(helpText(commandOf(argv.slice(1)), process.stdout.columns));
  else if (asks('--help', '-h')) await print(helpText(commandOf(argv), process.stdout.columns));
  else if (asks('--version', '-V')) await print(`${version}\n`);
  else {
    const invocation = parseArguments(argv);
    if (invocation.command === 'open') return openCommand(invocation, commandOf(argv) !== undefined);
    if (invocation.command === 'completion')
      await print((await import('./completion')).completionScript(invocation.operands));
    else await runCommand(invocation, terminal);
  }
  // Where data was skipped, a difference may be no more than that.
  if (terminal.lostData) return 1;
  return terminal.foundDifference ? 3 : 0;
}

async function openCommand({ operands, electronArguments }: Invocation, named: boolean): Promise<number> {
  // A mistyped command must not open a window on a file of that name.
  if (!named && /^[a-z]+$/i.test(operands[0] ?? '') && !existsSync(operands[0]))
    throw commandError('usage', `"${operands[0]}" is neither a command nor a file.`);
  return (await import('./open')).openWindow(operands, electronArguments);
}

/** A thread that starts after a flag of V8 has changed can use no code cache, so the first threads get this long. */
const START_UP_MS = 300;

/**
 * V8 counts buffers against a limit that it derives from our small heap, so those that are read ahead would bring a full
 * collection for every few megabytes. Electron's V8 is left as Electron sets it up.
 */
function tuneCollector(): void {
  if (!process.versions.electron) setFlagsFromString('--heap-growing-percent=300');
}

async function runToEnd(argv: string[]): Promise<void> {
  const terminal = new Terminal();
  // A failed write reaches its caller; without a listener it would also end the process with a stack trace.
  process.stdout.on('error', () => {});
  process.stderr.on('error', () => {});
  setTimeout(tuneCollector, START_UP_MS).unref();
  process.exitCode = await main(argv, terminal).catch((error: unknown) => {
    if (error instanceof ClosedOutput) return 0;
    const { code, message } = toErrorRecord(error);
    terminal.say(`tidescope: ${message}${code === 'usage' ? ' See tidescope --help.' : ''}`);
    if (process.env.TIDESCOPE_DEBUG) console.error(error);
    return code === 'usage' ? 2 : 1;
  });
}

/** scripts/launcher.mjs waits for this. */
export const finished = runToEnd(process.argv.slice(2));
