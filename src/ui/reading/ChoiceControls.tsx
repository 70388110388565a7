/** The controls with which users correct how a file is read, such as its separator or encoding. */
import './reading.css';
import type { ReactNode } from 'react';
import { BIN_TYPES, type Choice, type Choices, SEPARATORS } from '../../engine/reading/choices';
import type { Reading } from '../../engine/reading/reading';
import { parseNumber } from '../../engine/settings/numbers';
import type { Refusal } from '../../worker/refusal';
import { TextField } from '../settings/TextField';

type Option = readonly [value: string | boolean, label: string];

interface Control {
  readonly label: string;
  /** What to do when the file leaves this open. */
  readonly advice: string;
  /** The options to choose from. A number has none, nor has a choice whose options come from the file. */
  readonly options?: readonly Option[];
  /** The least that a number can be. */
  readonly min?: number;
}

const asOptions = (values: readonly string[]): Option[] => values.map((value) => [value, value]);
const yesOrNo = (yes: string, no: string): Option[] => [
  ['yes', yes],
  ['no', no],
];
const ENCODINGS = [
  'utf-8',
  'utf-16le',
  'utf-16be',
  'windows-1252',
  'windows-1250',
  'windows-1251',
  'windows-1253',
  'windows-1254',
  'macintosh',
  'shift_jis',
  'gb18030',
  'big5',
  'euc-kr',
];
const ROLES_ADVICE = 'Choose the role of each column.';

/** The controls, in the order in which they are shown. */
const CONTROLS: Record<Exclude<Choice, 'columns'>, Control> = {
  format: { label: 'Format', advice: 'Choose another format.' },
  sheet: { label: 'Sheet or list', advice: 'Choose one.' },
  orient: {
    label: 'Outer keys name',
    advice: 'Say what the outer keys name.',
    options: [
      ['index', 'rows'],
      ['columns', 'columns'],
    ],
  },
  tableLayout: {
    label: 'Each row is',
    advice: 'Say what each row is, or choose the role of each column.',
    options: [
      ['subjects', 'a subject'],
      ['triples', 'one fact'],
    ],
  },
  header: { label: 'First row', advice: 'Say what the first row is.', options: yesOrNo('header', 'data') },
  separator: {
    label: 'Separator',
    advice: 'Choose another separator, or correct the file.',
    options: asOptions(Object.keys(SEPARATORS)),
  },
  encoding: { label: 'Encoding', advice: 'Choose another encoding.', options: asOptions(ENCODINGS) },
  quotes: {
    label: 'Quotes',
    advice: 'Say what quotes do, or correct the file.',
    options: yesOrNo('enclose cells', 'are part of labels'),
  },
  comments: { label: 'Lines with #', advice: 'Say what those lines are.', options: yesOrNo('comments', 'data') },
  totals: { label: 'Last row', advice: 'Say what the last row is.', options: yesOrNo('totals', 'data') },
  keepNa: {
    label: 'NA, null and the like',
    advice: 'Read such cells as labels, or remove the row.',
    options: [
      [false, 'missing'],
      [true, 'labels'],
    ],
  },
  severalObjects: {
    label: 'Several objects',
    advice: 'Choose what to do with several objects.',
    options: [
      ['first', 'keep the first'],
      ['drop', 'drop them all'],
    ],
  },
  dtype: {
    label: 'Number type',
    advice: 'If it is bare tokens, choose their number type.',
    options: asOptions(BIN_TYPES),
  },
  seqLength: { label: 'Row length', advice: 'Give a row length, an end token or a lengths file.', min: 1 },
  endToken: { label: 'End token', advice: 'Give a token that ends every row, or a row length.', min: 0 },
  padToken: { label: 'Pad token', advice: 'Give the pad token.', min: -Infinity },
};

/** These choices change what the columns are, so they reset the roles that were chosen before. */
const RESHAPING: readonly Choice[] = ['format', 'sheet', 'orient', 'tableLayout', 'separator', 'quotes', 'comments'];

function withChoice(choices: Choices, key: Choice, value: unknown): Choices {
  return {
    ...choices,
    ...(RESHAPING.includes(key) && { columns: undefined }),
    ...((key === 'seqLength' || key === 'endToken') && { seqLength: undefined, endToken: undefined }),
    [key]: value,
  };
}

export function describeRefusal({ cause, fix, choice }: Refusal): string {
  return `${cause} ${choice === undefined ? fix : choice === 'columns' ? ROLES_ADVICE : CONTROLS[choice].advice}`;
}

interface ChoiceControlsProps {
  readonly reading: Pick<Reading, 'found' | 'options'>;
  readonly choices: Choices;
  /** The choice that the file leaves open. */
  readonly open?: Choice;
  onChange(choices: Choices): void;
}

/** A control for each choice that applies to a file, set to what the user said or else to what was found. */
export function ChoiceControls({ reading, choices, open, onChange }: ChoiceControlsProps): ReactNode {
  const listed: Partial<Record<Choice, readonly string[]>> = reading.options;
  const keys = (Object.keys(CONTROLS) as (keyof typeof CONTROLS)[]).filter(
    (key) => key in reading.found || choices[key] !== undefined || key === open,
  );
  return keys.map((key) => {
    const { label, min, options = asOptions(listed[key] ?? []) } = CONTROLS[key];
    const value = choices[key] ?? reading.found[key];
    const change = (next: unknown): void => onChange(withChoice(choices, key, next));
    if (min !== undefined) {
      const accepts = (text: string): boolean =>
        text.trim() === '' || (Number.isInteger(parseNumber(text)) && Number(parseNumber(text)) >= min);
      return (
        <TextField
          key={key}
          label={label}
          placeholder="none"
          value={String(value ?? '')}
          accepts={accepts}
          onChange={(text) => change(parseNumber(text))}
        />
      );
    }
    return (
      <label key={key} className="setting-row choice">
        <span>{label}</span>
        <select
          className="text-input"
          aria-label={label}
          aria-invalid={key === open}
          value={String(value ?? '')}
          onChange={({ target }) => change(options.find(([option]) => String(option) === target.value)?.[0])}
        >
          {value === undefined && <option value="">choose…</option>}
          {options.map(([option, text]) => (
            <option key={text} value={String(option)}>
              {text}
            </option>
          ))}
        </select>
      </label>
    );
  });
}
