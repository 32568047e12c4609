import { useState } from 'react';
import type { ReactNode } from 'react';
import { diffMessages } from '../../core/model/messages/diff';
import type { SourceInfo } from '../../core/model/protocol';
import type { SourceRef } from '../../core/model/selection';
import { describeScope, hasAllSeries, hasNoSeries, storedSelection } from '../analysis/scope';
import { chooseLocations, resolveTyped } from '../sources/open';
import { takePassword } from '../sources/passwords';
import { linkOf } from '../state/link';
import { useApp } from '../state/store';
import { isDatabase } from '../state/tab';
import type { Tab } from '../state/tab';
import { t } from '../text/text';
import { word, wordError } from '../text/word';
import { CheckField, Message, SelectField, TextField } from '../ui/controls';
import { Dialog } from '../ui/Dialog';
import type { Closable } from '../ui/overlays';
import { startComparison } from './start';
import { tabOptions } from './tab-options';

interface Props extends Closable {
  tab: Tab;
  source: SourceInfo;
}

/** A file's local times are taken to be on this tab's clock, as they are in an export of it. */
async function fileSource(typed: string, { source }: Tab): Promise<SourceRef> {
  const locations = [await takePassword(await resolveTyped(typed.trim()))];
  return { locations, seeksTime: true, timeZone: source.shownZone ?? source.timeZone };
}

export default function CompareDialog({ tab, source, close }: Props): ReactNode {
  const tabs = useApp((state) => state.tabs);
  const others = tabs.filter(({ id }) => id !== tab.id);
  const last = linkOf(tab).getState().comparison?.choices;
  const [otherTabId, setOtherTabId] = useState(
    (last ? others.find(({ id }) => id === last.otherTabId) : others.at(-1))?.id,
  );
  const [location, setLocation] = useState(last && otherTabId === undefined ? last.other.source.locations[0] : '');
  const [toleranceText, setToleranceText] = useState(last?.tolerance ? String(last.tolerance) : '');
  const ticked = storedSelection(tab.selection, source.remote);
  const [isNarrow, setIsNarrow] = useState(source.remote || (!hasNoSeries(ticked) && (last?.isNarrow ?? true)));
  const [problem, setProblem] = useState<string>();
  const otherTab = others.find(({ id }) => id === otherTabId);
  const canNarrow =
    !source.remote && !hasNoSeries(ticked) && (!hasAllSeries(ticked) || Boolean(ticked.from ?? ticked.to));
  const lacksTicks = isNarrow && hasNoSeries(ticked);

  async function run(): Promise<void> {
    const tolerance = Number(toleranceText);
    if (!Number.isFinite(tolerance) || tolerance < 0)
      return setProblem(word(diffMessages.badTolerance({ text: toleranceText })));
    const other = otherTab ?? { source: await fileSource(location, tab), selection: {} };
    close();
    startComparison(tab, source, { other, otherTabId: otherTab?.id, tolerance, isNarrow });
  }
  async function browse(): Promise<void> {
    const [chosen] = await chooseLocations('files');
    if (chosen) setLocation(chosen);
  }
  const action = {
    label: t('compare'),
    run: () => void run().catch((error) => setProblem(wordError(error))),
    disabled: lacksTicks || (!otherTab && !location.trim()),
  };
  return (
    <Dialog title={t('compareTitle', { name: source.title })} close={close} widthPx={540} action={action}>
      {others.length > 0 && (
        <SelectField<number | undefined>
          label={t('compareOther')}
          value={otherTabId}
          options={[...tabOptions(tabs).filter(([id]) => id !== tab.id), [undefined, t('compareAFile')]]}
          onChange={setOtherTabId}
        />
      )}
      {!otherTab && (
        <TextField label={t('location')} hint={t('compareFileHint')} value={location} onChange={setLocation}>
          <button type="button" className="button" onClick={() => void browse()}>
            {t('browse')}
          </button>
        </TextField>
      )}
      <TextField
        label={t('tolerance')}
        hint={t('toleranceHint')}
        placeholder="0"
        inputMode="decimal"
        value={toleranceText}
        onChange={setToleranceText}
      />
      {canNarrow && <CheckField label={t('compareNarrowly')} checked={isNarrow} onChange={setIsNarrow} />}
      <p className="muted">{describeScope(isNarrow ? ticked : {}, tab, source.clock)}</p>
      {(source.remote || isDatabase(otherTab?.source ?? { locations: [location.trim()] })) && (
        <Message level="warning">{t(lacksTicks ? 'tickSeriesFirst' : 'fetchesAllPoints')}</Message>
      )}
      {problem && <Message level="error">{problem}</Message>}
    </Dialog>
  );
}
