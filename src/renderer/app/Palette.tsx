import { Dialog as Kit } from 'radix-ui';
import { useId, useState } from 'react';
import type { KeyboardEvent, ReactNode } from 'react';
import { openConnection, openSource } from '../sources/open';
import { linkOf } from '../state/link';
import { setRange } from '../state/range';
import { useApp } from '../state/store';
import { titleOf } from '../state/tab';
import type { Tab } from '../state/tab';
import { reportError } from '../state/toasts';
import { shortcutLabel } from '../text/shortcut';
import { t } from '../text/text';
import type { PlainKey } from '../text/text';
import type { Closable } from '../ui/overlays';
import { presetsFor } from '../workspace/range-presets';

interface Entry {
  label: string;
  hint?: string;
  /** Also searched, so that the English names work in any language. */
  alias?: string;
  run(): unknown;
}

interface Props extends Closable<() => unknown> {
  /** Those that can be run now. An id is also the key of its text. */
  commands: { id: PlainKey; shortcut?: string; run(): unknown }[];
  /** Absent on the start page. */
  tab: Tab | undefined;
}

function rangeEntries(tab: Tab): Entry[] {
  const { times } = linkOf(tab);
  return (times ? presetsFor(times).flat() : []).map(({ label, ...range }) => ({
    label: `${t('timeRange')}: ${label}`,
    alias: `range ${range.from}`,
    run: () => setRange(tab, range).catch(reportError),
  }));
}

function entries(commands: Props['commands'], tab: Tab | undefined): Entry[] {
  const { recent, connections } = useApp.getState();
  return [
    ...commands.map(({ id, shortcut, run }) => {
      const group = (['theme', 'language'] as const).find((name) => id.startsWith(name));
      return {
        label: group ? `${t(group)}: ${t(id)}` : t(id),
        hint: shortcut && shortcutLabel(shortcut),
        alias: id,
        run,
      };
    }),
    ...(tab ? rangeEntries(tab) : []),
    ...recent.map((source) => ({ label: titleOf(source), hint: t('recent'), run: () => openSource(source) })),
    ...connections.map((saved) => ({ label: saved.name, hint: t('connect'), run: () => openConnection(saved) })),
  ];
}

export default function Palette({ commands, tab, close }: Props): ReactNode {
  const [text, setText] = useState('');
  const [active, setActive] = useState(0);
  const id = useId();
  const words = text.toLowerCase().split(/\s+/);
  const found = entries(commands, tab).filter(({ label, alias = '' }) =>
    words.every((word) => `${label} ${alias}`.toLowerCase().includes(word)),
  );

  function onKeyDown(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: found.length - 1 }[event.key];
    if (event.nativeEvent.isComposing || found.length === 0 || (step === undefined && event.key !== 'Enter')) return;
    event.preventDefault();
    if (step === undefined) return close(found[active].run);
    setActive((active + step) % found.length);
    document.getElementById(`${id}-${(active + step) % found.length}`)?.scrollIntoView({ block: 'nearest' });
  }

  return (
    <Kit.Root open onOpenChange={() => close()}>
      <Kit.Portal>
        <Kit.Overlay className="backdrop" />
        <Kit.Content
          className="dialog palette"
          aria-describedby={undefined}
          onCloseAutoFocus={(event) => event.preventDefault()}
        >
          <Kit.Title className="unseen">{t('palette')}</Kit.Title>
          <input
            role="combobox"
            aria-label={t('typeCommand')}
            aria-expanded
            aria-controls={id}
            aria-activedescendant={found.length ? `${id}-${active}` : undefined}
            placeholder={t('typeCommand')}
            value={text}
            onChange={({ target }) => {
              setText(target.value);
              setActive(0);
            }}
            onKeyDown={onKeyDown}
          />
          <ul id={id} role="listbox" aria-label={t('palette')}>
            {found.map(({ label, hint, run }, index) => (
              <li
                key={index}
                id={`${id}-${index}`}
                role="option"
                className="menu-item"
                aria-selected={index === active}
                onPointerMove={() => setActive(index)}
                onClick={() => close(run)}
              >
                <span className="clip grow">{label}</span>
                <span className="muted">{hint}</span>
              </li>
            ))}
          </ul>
          {found.length === 0 && <p className="tree-empty">{t('noMatches')}</p>}
        </Kit.Content>
      </Kit.Portal>
    </Kit.Root>
  );
}
