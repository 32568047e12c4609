import { GitCompareArrows, TableProperties } from 'lucide-react';
import type { ReactNode } from 'react';
import { useStore } from 'zustand';
import type { SourceInfo } from '../../core/model/protocol';
import { linkOf } from '../state/link';
import { togglePanel } from '../state/store';
import type { Tab } from '../state/tab';
import { useAction } from '../state/use-action';
import { t } from '../text/text';
import { Tool } from '../ui/controls';
import { show } from '../ui/overlays';

/** Once a tab has a comparison, its button leads back to that. */
export function PanelButtons({ tab, source }: { tab: Tab; source: SourceInfo }): ReactNode {
  const link = linkOf(tab);
  const hasComparison = useStore(link, (state) => state.comparison !== undefined);
  const compare = (): void => void show(import('../comparison/CompareDialog'), { tab, source });
  useAction(link, 'compare', compare);
  return (
    <div className="row joined panel-buttons">
      <Tool
        icon={TableProperties}
        label={t('summary')}
        spelled
        pressed={tab.panel === 'summary'}
        onClick={() => togglePanel(tab, 'summary')}
      />
      {hasComparison ? (
        <Tool
          icon={GitCompareArrows}
          label={t('comparison')}
          pressed={tab.panel === 'comparison'}
          onClick={() => togglePanel(tab, 'comparison')}
        />
      ) : (
        <Tool icon={GitCompareArrows} label={t('compareWith')} onClick={compare} />
      )}
    </div>
  );
}
