import type { ReactNode } from 'react';
import { t } from '../text/text';
import { Dialog } from '../ui/Dialog';
import type { Closable } from '../ui/overlay-props';

interface Props extends Closable<'all' | 'local'> {
  name: string;
  servers: string[];
  hasOtherTabs: boolean;
}

/** Asks before a workspace contacts the servers that it names. */
export default function ServersDialog({ name, servers, hasOtherTabs, close }: Props): ReactNode {
  const extra = hasOtherTabs && (
    <button type="button" className="button" onClick={() => close('local')}>
      {t('workspaceWithoutServers')}
    </button>
  );
  const action = { label: t('workspaceConnect'), run: () => close('all') };
  return (
    <Dialog title={t('workspaceServersTitle')} close={close} action={action} extra={extra} widthPx={540}>
      <p>{t('workspaceServers', { name })}</p>
      <pre className="code" tabIndex={0}>
        {[...new Set(servers)].join('\n')}
      </pre>
    </Dialog>
  );
}
