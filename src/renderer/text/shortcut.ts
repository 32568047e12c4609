// Shortcuts are written like `Mod+Shift+P`, where Mod is Cmd on a Mac and Ctrl elsewhere.
import { isMac } from '../desktop';

export function shortcutLabel(shortcut: string): string {
  if (!isMac) return shortcut.replace('Mod', 'Ctrl');
  return shortcut.replace('Mod+', '⌘').replace('Ctrl+', '⌃').replace('Alt+', '⌥').replace('Shift+', '⇧');
}

export function isShortcut(event: KeyboardEvent, shortcut: string): boolean {
  const parts = shortcut.replace('Mod', isMac ? 'Meta' : 'Ctrl').split('+');
  const key = parts.at(-1)!;
  // On a layout whose keys give other characters, the key's place counts.
  const pressed =
    event.code === `Digit${key}` ||
    (/^[ -~]+$/.test(event.key) ? event.key.toLowerCase() === key.toLowerCase() : event.code === `Key${key}`);
  const held = { Ctrl: event.ctrlKey, Meta: event.metaKey, Shift: event.shiftKey, Alt: event.altKey };
  return pressed && Object.entries(held).every(([name, down]) => parts.includes(name) === down);
}
