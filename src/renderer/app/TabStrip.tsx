import { ArrowLeft, ArrowRight, Command, Database, FileText, Plus, X } from 'lucide-react';
import type { LucideIcon } from 'lucide-react';
import { useEffect, useRef } from 'react';
import type { KeyboardEvent, MouseEvent, ReactNode } from 'react';
import icon from '../../../resources/icon.svg';
import { desktop } from '../desktop';
import { activate, addTab, closeTab, cycleTabs, reloadTab, useApp } from '../state/store';
import { savedTab, sqlNames, titleOf } from '../state/tab';
import type { Tab } from '../state/tab';
import { shortcutLabel } from '../text/shortcut';
import { t } from '../text/text';
import { Tool } from '../ui/controls';
import { showMenu } from '../ui/overlays';
import { COMMANDS, isEnabled, runCommand } from './commands';
import type { CommandId } from './commands';

function CommandTool({ icon, id }: { icon: LucideIcon; id: CommandId }): ReactNode {
  const command = COMMANDS[id];
  const title = `${t(id)} (${shortcutLabel(command.shortcut!)})`;
  return <Tool icon={icon} label={t(id)} title={title} disabled={!isEnabled(command)} onClick={() => runCommand(id)} />;
}

export function TabStrip(): ReactNode {
  const { tabs, activeId } = useApp();
  const list = useRef<HTMLDivElement>(null);
  const names = sqlNames(tabs);
  useEffect(() => {
    const active = list.current?.querySelector<HTMLElement>('[aria-selected=true]');
    active?.scrollIntoView({ inline: 'nearest' });
    if (list.current?.contains(document.activeElement)) active?.focus();
  }, [activeId]);

  function onKeyDown({ key }: KeyboardEvent, tab: Tab): void {
    if (key === 'ArrowRight' || key === 'ArrowLeft') cycleTabs(key === 'ArrowRight' ? 1 : -1);
    else if (key === 'Enter' || key === ' ') activate(tab.id);
    else if (key === 'Delete') closeTab(tab);
  }
  const onMenu = (event: MouseEvent, tab: Tab): void =>
    showMenu(event, [
      { label: t('reload'), run: () => reloadTab(tab) },
      { label: t('duplicateTab'), run: () => addTab(savedTab(tab)) },
      { label: t('copyPath'), run: () => void desktop.call('copyText', tab.source.locations.join('\n')) },
      'separator',
      { label: t('closeTab'), run: () => closeTab(tab) },
      tabs.length > 1 && {
        label: t('closeOtherTabs'),
        run: () => tabs.filter(({ id }) => id !== tab.id).forEach(closeTab),
      },
    ]);

  return (
    <header className="top-bar">
      <div className="brand">
        <img src={icon} alt="" width={18} height={18} />
        <span className="grow clip">Tidescope</span>
        {activeId !== undefined && (
          <div className="row joined">
            <CommandTool icon={ArrowLeft} id="goBack" />
            <CommandTool icon={ArrowRight} id="goForward" />
          </div>
        )}
      </div>
      {tabs.length > 0 && (
        <div ref={list} className="tabs" role="tablist" aria-label={t('tabs')}>
          {tabs.map((tab, index) => (
            <div
              key={tab.id}
              id={`tab-${tab.id}`}
              className="tab"
              role="tab"
              aria-selected={tab.id === activeId}
              tabIndex={tab.id === activeId || (activeId === undefined && index === 0) ? 0 : -1}
              title={`${tab.source.locations[0]}\n${t('nameInSql', { name: names.get(tab.id)! })}`}
              onClick={() => activate(tab.id)}
              onAuxClick={({ button }) => button === 1 && closeTab(tab)}
              onKeyDown={(event) => onKeyDown(event, tab)}
              onContextMenu={(event) => onMenu(event, tab)}
            >
              {tab.source.locations[0].includes('://') ? <Database /> : <FileText />}
              <span className="clip">{titleOf(tab.source)}</span>
              <span
                className="tab-close"
                aria-hidden
                title={t('closeTab')}
                onClick={(event) => {
                  event.stopPropagation();
                  closeTab(tab);
                }}
              >
                <X />
              </span>
            </div>
          ))}
        </div>
      )}
      {tabs.length > 0 && (
        <Tool icon={Plus} label={t('startPage')} pressed={activeId === undefined} onClick={() => activate(undefined)} />
      )}
      <span className="grow" />
      <Tool
        icon={Command}
        label={t('commands')}
        spelled
        title={shortcutLabel(COMMANDS.palette.shortcut!)}
        onClick={() => runCommand('palette')}
      />
    </header>
  );
}
