// How formulas refer to series and to each other.
import { TidescopeError } from '../../model/errors';
import { formulaId, idsNamedBy, pathOfId, tickedFormulas, withoutFormulas } from '../../model/formulas';
import type { Formula, Selection } from '../../model/selection';
import { quoteName } from '../../sql/tokens';
import { mentionsIn, readExpression } from './expression';
import type { Expression, Mention } from './expression';

/** A formula that cannot be read has none. It says what is wrong with it when it is computed. */
function partsOf({ expression }: Formula): Expression {
  try {
    return readExpression(expression);
  } catch (error) {
    if (error instanceof TidescopeError) return [];
    throw error;
  }
}

const mentionsOf = (formula: Formula): Mention[] => mentionsIn(partsOf(formula));

const idsMentionedBy = (formula: Formula): string[] =>
  mentionsOf(formula).flatMap(({ name }) => idsNamedBy(name, formula));

/** The formulas that one uses, directly or through others. It is among them if it uses itself. */
export function formulasUsedBy(formula: Formula, all: readonly Formula[]): Formula[] {
  const used = new Set<Formula>();
  function addUsedBy(user: Formula): void {
    const ids = new Set(idsMentionedBy(user));
    for (const other of all) if (ids.has(formulaId(other))) used.add(other);
  }
  addUsedBy(formula);
  // The loop also comes to the formulas that are added on the way.
  for (const user of used) addUsedBy(user);
  return [...used];
}

/** Whether each value of a formula follows from the last known values of stored series alone. */
export const needsNoHistory = (formula: Formula, all: readonly Formula[]): boolean =>
  partsOf(formula).every((part) => typeof part === 'string' || part.kind === 'mention') &&
  formulasUsedBy(formula, all).length === 0;

/** A selection with the stored series ticked that its formulas take their times from, in place of the formulas. */
export function withInputsOfFormulas(selection: Selection): Selection {
  const { formulas = [], picks = [] } = selection;
  const used = tickedFormulas(selection).flatMap((formula) => [formula, ...formulasUsedBy(formula, formulas)]);
  const inputs = used.flatMap(idsMentionedBy).map((id) => ({ id, on: true }));
  return { ...withoutFormulas(selection), picks: [...picks, ...inputs] };
}

/** Gives a formula another name, also in the expressions of those that use it. */
export function renameFormula(all: readonly Formula[], id: string, name: string): Formula[] {
  const old = all.find((formula) => formulaId(formula) === id);
  if (!old) return [...all];
  const path = quoteName(pathOfId(formulaId({ ...old, name }), old.table));
  return all.map((formula) => {
    let { expression } = formula;
    for (const mention of mentionsOf(formula).reverse()) {
      if (!idsNamedBy(mention.name, formula).includes(id)) continue;
      const spelled = formula.device === old.device ? name : path;
      expression = expression.slice(0, mention.start) + spelled + expression.slice(mention.end);
    }
    return { ...formula, expression, name: formula === old ? name : formula.name };
  });
}
