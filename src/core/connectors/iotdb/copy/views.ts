// The statement that creates a view. Its expression comes from a server or a file, so it is rebuilt piece by piece.
import { splitPath } from '../../../model/paths';
import { sqlPath } from '../client/names';
import type { Server } from '../client/server';
import { selectTerm } from '../read';

const PATH = /root(?:\.(?:`(?:[^`]|``)*`|[\w\u2E80-\u9FFF]+))+/u.source;
/** A path; a string without a backslash; a word or a number; an operator. */
const PIECE = new RegExp(
  String.raw`\s*(?:(${PATH})|('(?:[^'\\]|'')*'|"(?:[^"\\]|"")*"|[\w.]+|[<>!=]=|<>|&&|\|\||[-+*/%()<>=!,&|]))`,
  'guy',
);
const CLAUSE = /^(select|from|into|where)$/i;

/** Undefined if the source is anything but an expression over series. */
export function viewStatement(server: Server, path: string, source: string): string | undefined {
  const pieces = [...source.matchAll(PIECE)];
  const isWhole = pieces.map(([text]) => text).join('') === source.trimEnd();
  if (!isWhole || pieces.length === 0 || pieces.some(([, , other]) => CLAUSE.test(other ?? ''))) return undefined;
  const start = `create view ${sqlPath(server, splitPath(path))} as`;
  if (pieces.length === 1 && pieces[0][1]) return `${start} ${sqlPath(server, splitPath(pieces[0][1]))}`;
  const terms = pieces.map(([, series, other]) => (series ? selectTerm(server, splitPath(series)) : other));
  return `${start} select ${terms.join(' ')} from root`;
}
