// The summary and the comparison of a tab. The code of each is loaded when it is first asked for.
import { lazy, Suspense, useState } from 'react';
import type { ReactNode } from 'react';
import { useStore } from 'zustand';
import type { SourceInfo } from '../../core/model/protocol';
import { linkOf } from '../state/link';
import type { Tab } from '../state/tab';
import type { TabRows } from '../workspace/use-rows-of-tab';
import { useDestination } from './use-destination';

const SummaryPanel = lazy(() => import('../summary/SummaryPanel'));
const ComparisonPanel = lazy(() => import('../comparison/ComparisonPanel'));

export function Panels({ tab, source, rows }: { tab: Tab; source: SourceInfo; rows: TabRows }): ReactNode {
  const comparison = useStore(linkOf(tab), (state) => state.comparison);
  const [hasSummary, setHasSummary] = useState(false);
  if (tab.panel === 'summary' && !hasSummary) setHasSummary(true);
  useDestination(tab, source, rows);
  return (
    <>
      <Suspense>{hasSummary && <SummaryPanel tab={tab} source={source} />}</Suspense>
      <Suspense>
        {comparison && <ComparisonPanel key={comparison.run} tab={tab} source={source} comparison={comparison} />}
      </Suspense>
    </>
  );
}
