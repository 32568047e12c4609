// The progress and the result of a comparison, in place of the tab's rows.
import { GitCompareArrows, RotateCw } from 'lucide-react';
import { useEffect } from 'react';
import type { ReactNode } from 'react';
import type { DiffReport } from '../../core/model/diff';
import type { SourceInfo } from '../../core/model/protocol';
import type { SourceRef } from '../../core/model/selection';
import type { Notice } from '../../core/model/task';
import { withoutVersion } from '../../core/model/version';
import { Panel } from '../analysis/Panel';
import { PanelNotices } from '../analysis/PanelNotices';
import { describeScope, hasAllSeries } from '../analysis/scope';
import { goToPoint } from '../analysis/use-destination';
import { useNoticedRequest } from '../engine/use-noticed-request';
import { openSource } from '../sources/open';
import { askPassword } from '../sources/passwords';
import { linkOf } from '../state/link';
import type { Comparison, Destination } from '../state/link';
import { activeTab, releaseSource, useApp } from '../state/store';
import { titleOf } from '../state/tab';
import type { Tab } from '../state/tab';
import { useAction } from '../state/use-action';
import { joinParts } from '../text/format';
import { t } from '../text/text';
import { Message, Tool } from '../ui/controls';
import { MessageContext } from '../ui/message-context';
import { Failure, Waiting } from '../ui/panels';
import { Differences } from './Differences';
import type { Side } from './Differences';
import { startComparison } from './start';

function Verdict({ report, notices }: { report: DiffReport; notices: Notice[] }): ReactNode {
  const { series, points, differences } = report;
  const amount = joinParts(t('seriesCount', { n: series }), t('pointCount', { n: points }));
  if (differences.length > 0)
    return <Message level="loss">{t('seriesDiffer', { n: differences.length, amount })}</Message>;
  if (points === 0) return <Message level="warning">{t('nothingCompared')}</Message>;
  if (notices.some(({ level }) => level === 'loss'))
    return <Message level="warning">{t('noDifferencesInReadable', { amount })}</Message>;
  return <Message level="success">{t('noDifferences', { amount })}</Message>;
}

/** A source that has no tab gets one. */
function goToOther(source: SourceRef, destination: Destination): void {
  openSource(withoutVersion(source));
  goToPoint(activeTab()!, destination);
}

const hasMovedOn = (compared: SourceRef, now: SourceRef | undefined): boolean =>
  compared.version !== undefined && now !== undefined && now.version !== compared.version;

interface Props {
  tab: Tab;
  source: SourceInfo;
  comparison: Comparison;
}

export default function ComparisonPanel({ tab, source, comparison: { choices, request } }: Props): ReactNode {
  const link = linkOf(tab);
  const { view, other, tolerance, ignoresOthers } = request;
  const { reply: report, error, notices, progress, cancel, retry } = useNoticedRequest('diff', request);
  const otherTab = useApp(({ tabs }) => tabs.find(({ id }) => id === choices.otherTabId));
  // A source with a version is a tab's, which frees it.
  useEffect(() => (other.source.version ? undefined : () => releaseSource(other.source)), [other.source]);
  useAction(link, 'cancelComparison', cancel);

  const haveOneTitle = titleOf(view.source) === titleOf(other.source);
  const [a, b] = [view, other].map(({ source: ref }) => (haveOneTitle ? ref.locations[0] : titleOf(ref)));
  const goTo = (side: Side, destination: Destination): void =>
    side === 'a' ? goToPoint(tab, destination) : goToOther(other.source, destination);
  async function logIn(): Promise<void> {
    if (await askPassword(error!.data, [...other.source.locations, ...view.source.locations])) retry();
  }
  const tools = (
    <>
      <span className="clip grow selectable">{joinParts(`A: ${a}`, `B: ${b}`)}</span>
      <Tool icon={RotateCw} label={t('compareAgain')} onClick={() => startComparison(tab, source, choices)} />
      <Tool icon={GitCompareArrows} label={t('compareWith')} spelled onClick={() => link.actions.compare?.()} />
    </>
  );
  // A failure may be that of the other source, so the remedies of this tab are not offered.
  return (
    <MessageContext value={{ clock: report?.clock ?? source.clock, remediesFor: () => [] }}>
      <Panel tab={tab} name="comparison" tools={tools}>
        <p className="scope-bar selectable">
          {joinParts(
            describeScope(view.selection, tab, source.clock),
            tolerance && t('toleranceOf', { n: String(tolerance) }),
          )}
        </p>
        <div className="notices">
          {report && <Verdict report={report} notices={notices} />}
          {(hasMovedOn(view.source, tab.source) || hasMovedOn(other.source, otherTab?.source)) && (
            <Message level="warning">{t('comparisonIsOld')}</Message>
          )}
          {ignoresOthers && <Message level="info">{t('othersIgnored', { name: b })}</Message>}
          {!hasAllSeries(other.selection) && <Message level="info">{t('otherIsTicked', { name: b })}</Message>}
          <PanelNotices notices={notices} />
        </div>
        {error && (
          <Failure error={error} retry={retry}>
            {error.code === 'login' && (
              <button className="button" onClick={() => void logIn()}>
                {t('enterPassword')}
              </button>
            )}
          </Failure>
        )}
        {!report && !error && <Waiting label={t('comparing')} progress={progress} cancel={cancel} />}
        {report && report.differences.length > 0 && <Differences report={report} titles={{ a, b }} goTo={goTo} />}
      </Panel>
    </MessageContext>
  );
}
