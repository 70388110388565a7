/** A drop-down menu with its button, from the moment when it is first opened. */
import * as Dropdown from '@radix-ui/react-dropdown-menu';
import { Check } from 'lucide-react';
import type { ComponentProps, ReactElement, ReactNode } from 'react';
import { MenuText } from './MenuText';

export interface MenuEntry {
  readonly title: string;
  readonly detail?: string;
  readonly disabled?: boolean;
  onSelect(): void;
}

export interface MenuProps {
  readonly trigger: ReactElement<ComponentProps<'button'>>;
  readonly align?: 'start' | 'end';
  /** A sentence above the entries, on what they have in common. */
  readonly note?: string;
  readonly entries: readonly MenuEntry[];
  /** If the entries are alternatives, the title of the one that is chosen. */
  readonly chosen?: string;
}

function Entry({ entry, isAlternative }: { entry: MenuEntry; isAlternative: boolean }): ReactNode {
  const { title, detail, ...behaviour } = entry;
  const text = detail ? <MenuText title={title} detail={detail} /> : title;
  return isAlternative ? (
    <Dropdown.RadioItem className="menu-item" value={title} {...behaviour}>
      {text}
      <Dropdown.ItemIndicator>
        <Check />
      </Dropdown.ItemIndicator>
    </Dropdown.RadioItem>
  ) : (
    <Dropdown.Item className="menu-item" {...behaviour}>
      {text}
    </Dropdown.Item>
  );
}

export default function DropdownMenu({ trigger, align = 'start', note, entries, chosen }: MenuProps): ReactNode {
  const items = entries.map((entry) => <Entry key={entry.title} entry={entry} isAlternative={chosen !== undefined} />);
  return (
    <Dropdown.Root modal={false} defaultOpen>
      <Dropdown.Trigger asChild>{trigger}</Dropdown.Trigger>
      <Dropdown.Content className="menu" align={align} sideOffset={6} collisionPadding={8} tabIndex={0}>
        {note && <Dropdown.Label className="menu-note hint">{note}</Dropdown.Label>}
        {chosen === undefined ? items : <Dropdown.RadioGroup value={chosen}>{items}</Dropdown.RadioGroup>}
      </Dropdown.Content>
    </Dropdown.Root>
  );
}
