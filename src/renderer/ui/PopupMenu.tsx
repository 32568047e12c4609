import { Check } from 'lucide-react';
import { DropdownMenu } from 'radix-ui';
import type { ReactNode } from 'react';
import { t } from '../text/text';
import type { Closable, MenuItem } from './overlay-props';

interface Props extends Closable<() => void> {
  x: number;
  y: number;
  items: MenuItem[];
}

export default function PopupMenu({ x, y, items, close }: Props): ReactNode {
  return (
    <DropdownMenu.Root open onOpenChange={() => close()}>
      <DropdownMenu.Trigger className="menu-anchor" aria-label={t('menu')} style={{ left: x, top: y }} />
      <DropdownMenu.Portal>
        <DropdownMenu.Content
          className="menu"
          align="start"
          sideOffset={3}
          collisionPadding={8}
          loop
          onCloseAutoFocus={(event) => event.preventDefault()}
        >
          {items.map((item, index) => {
            if (item === 'separator') return <DropdownMenu.Separator key={index} className="menu-separator" />;
            const Item = item.checked === undefined ? DropdownMenu.Item : DropdownMenu.CheckboxItem;
            return (
              <Item key={index} className="menu-item" checked={item.checked} onSelect={() => close(item.run)}>
                <span className="menu-check">{item.checked && <Check />}</span>
                <span className="clip grow">{item.label}</span>
                {item.hint && (
                  <span className="muted" aria-hidden>
                    {item.hint}
                  </span>
                )}
              </Item>
            );
          })}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}
