/** A search field that drives a list of options. The focus stays in the field, while the keys move through the list. */
import './SearchField.css';
import { Search } from 'lucide-react';
import { type ComponentProps, type KeyboardEvent, type ReactNode, useEffect, useId, useState } from 'react';

interface ListOptions<Option> {
  readonly label: string;
  /** The options in the order in which they are shown, group by group. */
  readonly groups: readonly (readonly Option[])[];
  /** The option that Enter chooses until another is moved to. By default it is the first. */
  readonly suggested?: Option;
  onChoose(option: Option): void;
}

export interface SearchList<Option> {
  readonly active?: Option;
  readonly fieldProps: ComponentProps<'input'>;
  readonly listProps: ComponentProps<'div'>;
  optionProps(option: Option): ComponentProps<'div'>;
}

/** The arrow keys move by one option, and Page Up and Page Down by one group. Both go round at the ends. */
export function useSearchList<Option>({ label, groups, suggested, onChoose }: ListOptions<Option>): SearchList<Option> {
  const id = useId();
  const [moved, setMoved] = useState<{ option: Option; byPointer?: boolean }>();
  const options = groups.flat();
  const active = moved && options.includes(moved.option) ? moved.option : (suggested ?? options.at(0));
  const idOf = (option: Option): string => `${id}-${options.indexOf(option)}`;
  const activeId = active && idOf(active);
  useEffect(() => {
    // Scrolling under the pointer would put another option there, and so on down the list.
    if (active && activeId && !moved?.byPointer)
      document.getElementById(activeId)?.scrollIntoView({ block: 'nearest' });
  }, [active, activeId, moved]);

  const onKeyDown = (event: KeyboardEvent): void => {
    if (!active || event.nativeEvent.isComposing) return;
    const [place, group] = [options.indexOf(active), groups.findIndex((each) => each.includes(active))];
    const targets: Partial<Record<string, Option>> = {
      ArrowDown: options[(place + 1) % options.length],
      ArrowUp: options.at(place - 1),
      PageDown: groups[(group + 1) % groups.length][0],
      PageUp: groups.at(group - 1)?.[0],
    };
    const target = targets[event.key];
    if (target) setMoved({ option: target });
    else if (event.key === 'Enter') onChoose(active);
    else return;
    event.preventDefault();
  };
  return {
    active,
    fieldProps: {
      role: 'combobox',
      'aria-autocomplete': 'list',
      'aria-expanded': options.length > 0,
      'aria-controls': options.length > 0 ? id : undefined,
      'aria-activedescendant': activeId,
      onKeyDown,
      onInput: () => setMoved(undefined),
    },
    listProps: {
      id,
      role: 'listbox',
      'aria-label': label,
      tabIndex: -1,
      onMouseDown: (event) => event.preventDefault(),
    },
    optionProps: (option) => ({
      id: idOf(option),
      role: 'option',
      'aria-selected': option === active,
      onPointerMove: () => option !== active && setMoved({ option, byPointer: true }),
      onClick: () => onChoose(option),
    }),
  };
}

interface SearchFieldProps extends ComponentProps<'input'> {
  readonly label: string;
  onQuery(query: string): void;
}

export function SearchField({ label, onQuery, ...input }: SearchFieldProps): ReactNode {
  return (
    <label className="search-field">
      <Search />
      <input
        {...input}
        className="text-input"
        aria-label={label}
        autoComplete="off"
        spellCheck={false}
        onChange={({ target }) => onQuery(target.value)}
      />
    </label>
  );
}
