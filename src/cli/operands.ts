// Tells the operands of a command apart: sources, SQL and the target.
import { existsSync } from 'node:fs';
import { folderFormat, matchExtension } from '../core/model/kinds';
import type { Invocation } from './arguments';
import { commandError } from '../commands/errors';

/** A shell may have expanded a glob into several sources, so the last operand of `query` is SQL only if it names none. */
export function endsInSql({ command, operands, sparkStep }: Invocation): boolean {
  if (command !== 'query' || sparkStep || operands.length < 2) return false;
  const last = operands.at(-1)!;
  const isLocation = !/\s/.test(last) && (last.includes('://') || matchExtension(last, folderFormat.extensions));
  return !isLocation && !existsSync(last);
}

export function splitOperands(invocation: Invocation): { locations: string[]; text: string | undefined } {
  const { operands, sql } = invocation;
  if (!endsInSql(invocation)) return { locations: operands, text: sql };
  if (sql !== undefined) throw commandError('usage', 'Give the SQL once: after the source, or with --sql.');
  return { locations: operands.slice(0, -1), text: operands.at(-1) };
}
