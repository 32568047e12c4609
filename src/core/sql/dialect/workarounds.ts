// Keeps a statement clear of faults in the bundled DuckDB.
import type { Changes } from './changes';
import { numberText } from './parser';
import { makeCast, makeCoalesce, makeText } from './tree';
import type { Expression } from './tree';

const INTEGER_TYPE = /^U?(TINYINT|SMALLINT|INTEGER|BIGINT|HUGEINT)$/;

/**
 * A stand-in for a constant that would not survive printing. The printer writes the DOUBLE 1e3 as the DECIMAL 1000.0,
 * and the constant in `is true` as a cast.
 */
export function printableConstant(node: Expression): Expression | undefined {
  const { type, value, is_null } = node.value ?? {};
  if (is_null || (type?.id !== 'DOUBLE' && type?.id !== 'BOOLEAN')) return undefined;
  return makeCast(makeText(numberText(value)), type.id);
}

export function avoidFaults(node: Expression, changes: Changes): void {
  // The optimizer drops a cast between integer types from a comparison with a constant. That is wrong for try_cast, which
  // makes null of what does not fit. The rule can be switched off only together with the folding of constants, which
  // pruning needs, so the cast is hidden from it instead.
  if (node.try_cast && INTEGER_TYPE.test(node.cast_type!.id) && !['text', 'date'].includes(changes.kindOf(node.child!)))
    changes.replace(node, changes.kindOf(node), makeCoalesce);
  const printable = printableConstant(node);
  if (printable) changes.replaceIfPrinted(node, () => printable);
}
