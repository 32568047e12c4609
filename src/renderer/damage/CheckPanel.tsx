// The progress and the report of a check, at the top of the inspector.
import type { ReactNode } from 'react';
import { useStore } from 'zustand';
import type { CheckReport } from '../../core/model/inspection';
import { showLoss } from '../grid/context';
import { linkOf, lossOf } from '../state/link';
import type { Tab } from '../state/tab';
import { joinParts } from '../text/format';
import { t } from '../text/text';
import { Message } from '../ui/controls';
import { useWording } from '../ui/message-context';
import { RetryMessage, Working } from '../ui/panels';
import { startCheck } from './check';

const MAX_LISTED = 200;

function Verdict({ report, findings }: { report: CheckReport; findings: number }): ReactNode {
  const { files, pages, points, damagedFiles, damagedPages } = report;
  const read = joinParts(t('fileCount', { n: files }), t('pageCount', { n: pages }), t('pointCount', { n: points }));
  const isSound = damagedFiles + damagedPages + findings === 0;
  return (
    <Message level={isSound ? 'success' : 'loss'}>
      {isSound ? t('checkSound', { read }) : t('checkDamaged', { n: findings, read })}
    </Message>
  );
}

export function CheckPanel({ tab, showInFile }: { tab: Tab; showInFile(file: string): void }): ReactNode {
  const check = useStore(linkOf(tab), (state) => state.check);
  const wordMessage = useWording();
  if (!check) return null;
  const { report, error, findings } = check;
  return (
    <section className="notices check-report" aria-label={t('checkReport')}>
      {!report && !error && <Working label={t('checking')} progress={check.progress} cancel={check.cancel} />}
      {error && <RetryMessage error={error} retry={() => startCheck(tab)} />}
      {report && <Verdict report={report} findings={findings.length} />}
      {check.version !== tab.source.version && <Message level="warning">{t('checkIsOld')}</Message>}
      {findings.length > 0 && (
        <ul tabIndex={0} aria-label={t('damageFound')}>
          {findings.slice(0, MAX_LISTED).map((notice) => {
            const loss = lossOf(notice);
            return (
              <li key={notice.message} className="row">
                <span className="grow selectable">{wordMessage(notice.data)}</span>
                {loss && (
                  <>
                    <button className="link" onClick={() => showLoss(tab, loss)}>
                      {t('showLostRows')}
                    </button>
                    <button className="link" onClick={() => showInFile(loss.file)}>
                      {t('showInFile')}
                    </button>
                  </>
                )}
              </li>
            );
          })}
          {findings.length > MAX_LISTED && (
            <li className="muted">{t('moreFindings', { n: findings.length - MAX_LISTED })}</li>
          )}
        </ul>
      )}
    </section>
  );
}
