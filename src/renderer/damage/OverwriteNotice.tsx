import { X } from 'lucide-react';
import { useState } from 'react';
import type { ReactNode } from 'react';
import { kindNamed } from '../../core/model/kinds';
import type { SourceInfo } from '../../core/model/protocol';
import { useRequest } from '../engine/use-request';
import type { Tab } from '../state/tab';
import { t } from '../text/text';
import { Message, Tool } from '../ui/controls';
import { RetryMessage, Working } from '../ui/panels';

/**
 * Says how many values the files hide of each other. They are counted only once the grid has its rows, and not while
 * the tab is followed, where each refresh would count again.
 */
export function OverwriteNotice({
  tab,
  source,
  hasRows,
}: {
  tab: Tab;
  source: SourceInfo;
  hasRows: boolean;
}): ReactNode {
  const [mayCount, setMayCount] = useState(false);
  if (hasRows && !mayCount) setMayCount(true);
  const applies = kindNamed(source.kind).inspectable && (source.files ?? 1) > 1 && !tab.follow;
  const { reply, error, progress, cancel, retry } = useRequest(
    'overwrites',
    applies && mayCount ? { source: tab.source } : undefined,
  );
  const [dismissed, setDismissed] = useState<number>();
  const isNews = reply !== undefined && reply.values > 0 && reply.values !== dismissed;
  const hasFailed = error !== undefined && error.code !== 'cancelled' && error.code !== 'changed';
  if (!progress && !hasFailed && !isNews) return null;
  return (
    <div className="notices">
      {progress && <Working label={t('countingOverwrites')} progress={progress} cancel={cancel} />}
      {hasFailed && <RetryMessage error={error} retry={retry} />}
      {isNews && (
        <Message
          level={reply.isDataDirectory ? 'info' : 'warning'}
          actions={<Tool icon={X} label={t('dismiss')} onClick={() => setDismissed(reply.values)} />}
        >
          {t(reply.isDataDirectory ? 'overwrittenByServer' : 'overwritten', { n: reply.values, series: reply.series })}
        </Message>
      )}
    </div>
  );
}
