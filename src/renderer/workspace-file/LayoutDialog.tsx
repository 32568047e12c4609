import { useState } from 'react';
import type { ReactNode } from 'react';
import type { SavedTab } from '../../core/model/desktop';
import { useApp } from '../state/store';
import { baseName, savedTab, titleOf } from '../state/tab';
import type { Tab } from '../state/tab';
import { t } from '../text/text';
import { wordError } from '../text/word';
import { Message, SelectField } from '../ui/controls';
import { Dialog } from '../ui/Dialog';
import type { Closable } from '../ui/overlay-props';
import { chooseWorkspaces, readWorkspace } from './files';

interface Choice {
  label: string;
  layout: SavedTab;
}

const layoutsOfOthers = ({ id }: Tab): Choice[] =>
  useApp
    .getState()
    .tabs.filter((other) => other.id !== id)
    .map((other) => ({ label: titleOf(other.source), layout: savedTab(other) }));

/** Asks whose layout a tab's source is to be shown in. */
export default function LayoutDialog({ tab, close }: Closable<SavedTab> & { tab: Tab }): ReactNode {
  const [choices, setChoices] = useState(() => layoutsOfOthers(tab));
  const [chosen, setChosen] = useState(0);
  const [problem, setProblem] = useState<string>();

  async function addFile(): Promise<void> {
    const [file] = await chooseWorkspaces();
    if (!file) return;
    const { tabs, activeTab } = await readWorkspace(file);
    const labelOf = ({ source }: SavedTab): string =>
      t('layoutInFile', { name: titleOf(source), file: baseName(file) });
    setChoices([...tabs.map((layout) => ({ label: labelOf(layout), layout })), ...layoutsOfOthers(tab)]);
    setChosen(activeTab in tabs ? activeTab : 0);
    setProblem(undefined);
  }

  const extra = (
    <button
      type="button"
      className="button"
      onClick={() => void addFile().catch((error) => setProblem(wordError(error)))}
    >
      {t('layoutFromFile')}
    </button>
  );
  const action = { label: t('apply'), run: () => close(choices[chosen].layout), disabled: choices.length === 0 };
  return (
    <Dialog title={t('applyLayoutTitle', { name: titleOf(tab.source) })} close={close} action={action} extra={extra}>
      {choices.length > 0 ? (
        <SelectField<number>
          label={t('layoutOf')}
          value={chosen}
          options={choices.map(({ label }, at) => [at, label])}
          onChange={setChosen}
        />
      ) : (
        <p>{t('layoutNone')}</p>
      )}
      <p className="muted">{t('layoutHint')}</p>
      {problem && <Message level="error">{problem}</Message>}
    </Dialog>
  );
}
