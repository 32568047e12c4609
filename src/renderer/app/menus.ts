// The native menu bar, which main builds from this description.
import type { MenuEntry } from '../../core/model/desktop';
import { desktop, isMac } from '../desktop';
import { keyOf } from '../state/key';
import { useApp } from '../state/store';
import { titleOf } from '../state/tab';
import { t } from '../text/text';
import type { PlainKey } from '../text/text';
import { COMMANDS, isEnabled } from './commands';
import type { CommandId } from './commands';

const LINE: MenuEntry = { type: 'separator' };
let shownKey = '';

function item(id: CommandId): MenuEntry {
  const command = COMMANDS[id];
  const choice = command.isChosen && { type: 'radio' as const, checked: command.isChosen() };
  return {
    id,
    label: t(id),
    accelerator: command.shortcut?.replace('Mod', 'CmdOrCtrl'),
    enabled: isEnabled(command),
    ...choice,
    ...(command.isOn && { type: 'checkbox', checked: command.isOn() }),
  };
}

const items = (...ids: CommandId[]): MenuEntry[] => ids.map(item);
const roles = (...names: PlainKey[]): MenuEntry[] => names.map((role) => ({ role, label: t(role) }));
const menu = (label: PlainKey, ...groups: MenuEntry[][]): MenuEntry => ({
  label: t(label),
  submenu: groups.filter((group) => group.length).flatMap((group, index) => (index ? [LINE, ...group] : group)),
});

function menus(): MenuEntry[] {
  // A single ampersand would mark a mnemonic.
  const recent = useApp
    .getState()
    .recent.map((source, index) => ({ id: `recent ${index}`, label: titleOf(source).replaceAll('&', '&&') }));
  return [
    ...(isMac ? [{ ...menu('about', items('about'), roles('hide', 'quit')), label: 'Tidescope' }] : []),
    menu(
      'file',
      [
        ...items('openFiles', 'openFolder', 'openLocation', 'connectServer'),
        { ...menu('recent', recent), enabled: recent.length > 0 },
        item('forgetRecipes'),
      ],
      items('openWorkspace', 'saveWorkspace', 'applyLayout'),
      items('exportEllipsis', 'reload', 'follow', 'checkSource', 'compareWith'),
      items('closeTab'),
      isMac ? [] : roles('quit'),
    ),
    menu(
      'edit',
      roles('undo', 'redo'),
      roles('cut', 'copy', 'paste', 'selectAll'),
      items('tickAllCommand', 'tickNoneCommand'),
      items('newFormula'),
    ),
    menu(
      'view',
      items('palette'),
      items('wideForm', 'narrowForm', 'rowsForm', 'toggleResampling'),
      items('toggleChart', 'sqlBox', 'inspector'),
      [
        menu(
          'chartTools',
          items('measureCommand', 'histogramCommand', 'scatterCommand', 'spectrumCommand', 'findEvents'),
        ),
      ],
      items('summaryCommand', 'summaryQualityCommand', 'showComparison'),
      [
        menu('theme', items('themeSystem', 'themeLight', 'themeDark')),
        menu('language', items('languageSystem', 'languageEnglish', 'languageChinese')),
      ],
      roles('zoomIn', 'zoomOut', 'resetZoom', 'togglefullscreen').map((entry) =>
        entry.role === 'resetZoom' ? { ...entry, label: t('actualSize') } : entry,
      ),
    ),
    menu(
      'go',
      items('goBack', 'goForward'),
      items('searchSeries', 'goToRows', 'goToTimeEllipsis', 'nextFlaggedCommand'),
      items('chooseRange', 'earlierRange', 'laterRange', 'clearRange'),
      items('startPage', 'nextTab', 'previousTab'),
    ),
    menu('query', items('runQuery', 'stopQuery')),
    // On a Mac, Cmd+M works only through the menu.
    ...(isMac ? [menu('windowMenu', roles('minimize'))] : []),
    menu('help', items('openSample', 'about')),
  ];
}

export function showMenus(): void {
  const described = menus();
  if (keyOf(described) === shownKey) return;
  shownKey = keyOf(described);
  void desktop.call('setMenu', described);
}
