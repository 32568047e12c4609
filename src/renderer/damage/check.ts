// Runs a check of a tab's files. It goes on while the user looks at the rows, and its report stays on the tab's link.
import { toErrorRecord } from '../../core/model/errors';
import type { Notice } from '../../core/model/task';
import { ask } from '../engine/client';
import { linkOf } from '../state/link';
import type { CheckState } from '../state/link';
import { updateTab } from '../state/store';
import type { Tab } from '../state/tab';

export function startCheck(tab: Tab): void {
  const link = linkOf(tab);
  const controller = new AbortController();
  const cancel = (): void => controller.abort();
  const heard: Notice[] = [];
  function update(changes: Partial<CheckState>): void {
    const { check } = link.getState();
    if (check?.cancel !== cancel) return;
    const findings = heard.length > check.findings.length ? [...heard] : check.findings;
    link.setState({ check: { ...check, ...changes, findings } });
  }
  link.getState().check?.cancel();
  link.setState({ check: { version: tab.source.version, findings: [], cancel } });
  updateTab(tab.id, { panel: 'inspector' });
  ask(
    'check',
    { source: tab.source },
    {
      signal: controller.signal,
      notify: (notice) => notice.level === 'loss' && heard.push(notice),
      progress: (progress) => update({ progress }),
    },
  ).then(
    (report) => update({ report }),
    (error) => update({ error: toErrorRecord(error) }),
  );
}
