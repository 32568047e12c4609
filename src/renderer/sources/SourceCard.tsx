import { Microscope, RotateCw, Settings2, ShieldCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { kindNamed } from '../../core/model/kinds';
import type { SourceInfo } from '../../core/model/protocol';
import type { Field } from '../../core/model/types';
import { PanelButtons } from '../analysis/PanelButtons';
import { startCheck } from '../damage/check';
import { findVersion } from '../engine/versions';
import { toggleFollow } from '../follow/remedies';
import { reloadTab, togglePanel, updateSource } from '../state/store';
import type { Tab } from '../state/tab';
import { formatBytes, joinParts } from '../text/format';
import { t } from '../text/text';
import { CheckField, Tool } from '../ui/controls';
import { show } from '../ui/overlays';
import { editImport, isFlatFile } from './open';

export function SourceCard({
  tab,
  source,
  fields,
}: {
  tab: Tab;
  source: SourceInfo;
  fields: readonly Field[];
}): ReactNode {
  const { title, format, kind, files = 1, sizeBytes, devices, series } = source;
  const { inspectable, plainTables } = kindNamed(kind);
  const isLineUnfinished = findVersion(tab.source.version)?.files?.some((file) => file.unfinishedBytes);
  async function editRoles(): Promise<void> {
    const roles = await show(import('./RolesDialog'), { source: tab.source, fields });
    if (roles) updateSource(tab, roles);
  }
  return (
    <div className="source-card">
      <div className="row tight">
        <h1 className="clip grow" title={tab.source.locations.slice(0, 20).join('\n')}>
          {title}
        </h1>
        {inspectable && (
          <Tool
            icon={Microscope}
            label={t('inspector')}
            pressed={tab.panel === 'inspector'}
            onClick={() => togglePanel(tab, 'inspector')}
          />
        )}
        {inspectable && <Tool icon={ShieldCheck} label={t('checkSource')} onClick={() => startCheck(tab)} />}
        {isFlatFile(tab.source) && (
          <Tool icon={Settings2} label={t('importSettings')} onClick={() => void editImport(tab)} />
        )}
        {plainTables && <Tool icon={Settings2} label={t('rolesTitle')} onClick={() => void editRoles()} />}
        <Tool icon={RotateCw} label={t('reload')} onClick={() => reloadTab(tab)} />
      </div>
      <p>
        {joinParts(
          format,
          files > 1 && t('fileCount', { n: files }),
          sizeBytes !== undefined && formatBytes(sizeBytes),
        )}
      </p>
      <p>
        {joinParts(
          devices !== undefined && t('deviceCount', { n: devices }),
          series !== undefined && t('seriesCount', { n: series }),
          source.clock.isElapsed && t('timesAreDurations'),
        )}
      </p>
      <div className="follow row">
        <span className="row joined" title={t('followHint')}>
          <CheckField role="switch" label={t('follow')} checked={tab.follow} onChange={() => toggleFollow(tab)} />
        </span>
        {isLineUnfinished && (
          <p className="clip" title={t('lastLineUnfinished')}>
            {t('lastLineUnfinished')}
          </p>
        )}
        <PanelButtons tab={tab} source={source} />
      </div>
    </div>
  );
}
