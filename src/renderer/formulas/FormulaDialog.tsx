import { useRef, useState } from 'react';
import type { ReactNode } from 'react';
import { pathOfId } from '../../core/model/formulas';
import { ROOT_ID } from '../../core/model/picks';
import type { Formula, SourceRef } from '../../core/model/selection';
import { ask } from '../engine/client';
import { useRequest } from '../engine/use-request';
import { quoteName } from '../sql/editor';
import { isDatabase } from '../state/tab';
import { t } from '../text/text';
import { word } from '../text/word';
import { Message, SelectField, TextField } from '../ui/controls';
import { Dialog } from '../ui/Dialog';
import type { Closable } from '../ui/overlays';
import { nameFrom } from './completion';
import { ExpressionEditor } from './ExpressionEditor';
import type { ExpressionHandle } from './ExpressionEditor';
import { homeOf } from './home';
import type { Home } from './home';

const CHECK_DELAY_MS = 300;
/** The devices of this many series are offered. Any other is reached from its own menu in the tree. */
const LISTED_SERIES = 2000;

interface Props extends Closable<Formula> {
  source: SourceRef;
  /** The tab's other formulas. */
  others: Formula[];
  initial: Formula;
  isNew: boolean;
  /** The id of a series that a new expression starts with. */
  series?: string;
}

/** A server is not asked for all its series. */
function useHomes({ source, initial }: Props): Home[] {
  const request = { source, parent: ROOT_ID, search: '*', natural: true, offset: 0, limit: LISTED_SERIES };
  const { reply } = useRequest('children', isDatabase(source) ? undefined : request);
  const homes = new Map(reply?.items.map(homeOf).map((home) => [home.device, home]));
  return [...homes.set(initial.device, { device: initial.device, table: initial.table }).values()];
}

export default function FormulaDialog(props: Props): ReactNode {
  const { source, others, initial, isNew, series, close } = props;
  const firstText = series === undefined ? initial.expression : quoteName(nameFrom(initial, series));
  const [name, setName] = useState(initial.name);
  const [expression, setExpression] = useState(firstText);
  const [device, setDevice] = useState(initial.device);
  const homes = useHomes(props);
  const home = homes.find((each) => each.device === device)!;
  const editor = useRef<ExpressionHandle>(null);

  const formula = { name: name.trim(), ...home, expression };
  const request = expression.trim() ? { source, formulas: [...others, formula], at: others.length } : undefined;
  const { reply, error } = useRequest('checkFormula', request, { delayMs: CHECK_DELAY_MS });
  // The check may still be on its way. If it fails, the line under the editor says why.
  const run = (): void =>
    void (
      request &&
      ask('checkFormula', request).then(
        () => close(formula),
        () => {},
      )
    );
  const dismiss = (): void => {
    if (!editor.current!.closeList()) close();
  };
  return (
    <Dialog
      title={isNew ? t('newFormulaTitle') : t('editFormulaTitle', { name: initial.name })}
      close={dismiss}
      widthPx={620}
      action={{ label: t(isNew ? 'addFormula' : 'apply'), run, disabled: !request || error !== undefined }}
    >
      <div className="formula-head">
        <TextField label={t('formulaName')} value={name} spellCheck={false} onChange={setName} />
        <SelectField
          label={t('formulaDevice')}
          value={device}
          options={homes.map((each) => [each.device, pathOfId(each.device, each.table)])}
          disabled={homes.length === 1}
          onChange={setDevice}
        />
      </div>
      <ExpressionEditor
        ref={editor}
        initial={firstText}
        surroundings={{ source, home, others }}
        fault={error}
        onChange={setExpression}
        onEnter={run}
      />
      <p className="muted">{t('formulaMatching')}</p>
      {isDatabase(source) && <p className="muted">{t('formulaFetchesHistory')}</p>}
      <div className="formula-verdict">
        {error && <Message level="error">{word(error.data)}</Message>}
        {reply && <Message level="success">{t('formulaGives', { type: reply.type })}</Message>}
      </div>
    </Dialog>
  );
}
