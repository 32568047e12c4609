import { CircleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Formula } from '../../core/model/selection';
import { useRequest } from '../engine/use-request';
import type { Tab } from '../state/tab';
import { word } from '../text/word';

/** What a formula's row of the tree shows after its name: the expression, and a mark if it cannot be computed. */
export function FormulaFacts({ tab, formula }: { tab: Tab; formula: Formula }): ReactNode {
  const formulas = tab.selection.formulas!;
  const { error } = useRequest('checkFormula', { source: tab.source, formulas, at: formulas.indexOf(formula) });
  const fault = error && word(error.data);
  return (
    <>
      <span className="series-notes formula-expression clip">= {formula.expression}</span>
      {fault && (
        <span className="row" role="img" aria-label={fault} title={fault}>
          <CircleAlert className="formula-fault" />
        </span>
      )}
    </>
  );
}
