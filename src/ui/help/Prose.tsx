/** Renders Markdown, for the manual and for a bundle's advice on training. */
import './Prose.css';
import { Copy } from 'lucide-react';
import Markdown from 'markdown-to-jsx/react';
import { type ComponentProps, type ElementType, type ReactNode, useRef, useState } from 'react';
import { anchorOf } from './anchor';

/** What is too wide scrolls sideways, and the keyboard needs the focus for that. */
const SCROLLING = { tabIndex: 0 };

function Code({ children }: ComponentProps<'pre'>): ReactNode {
  const block = useRef<HTMLPreElement>(null);
  const [outcome, setOutcome] = useState('');
  const copy = async (): Promise<void> => navigator.clipboard.writeText(block.current?.textContent ?? '');
  return (
    <div className="code-block">
      <pre ref={block} {...SCROLLING}>
        {children}
      </pre>
      <button
        type="button"
        className="button"
        aria-label="Copy the code"
        onClick={() =>
          copy().then(
            () => setOutcome('Copied'),
            () => setOutcome('Select it to copy'),
          )
        }
        onBlur={() => setOutcome('')}
      >
        {outcome || <Copy />}
      </button>
    </div>
  );
}

/** A link that opens in a tab of its own, since leaving the page would lose a trained model. */
export function OutsideLink({ href, children }: ComponentProps<'a'>): ReactNode {
  return (
    <a href={href} target="_blank" rel="noreferrer">
      {children}
    </a>
  );
}

function Table({ children }: ComponentProps<'table'>): ReactNode {
  return (
    <div className="table-block" {...SCROLLING}>
      <table>{children}</table>
    </div>
  );
}

/** Markdown, in which HTML stays text. `elements` draw its links and images. */
export function Prose({ text, elements }: { text: string; elements?: Record<string, ElementType> }): ReactNode {
  const overrides = { a: OutsideLink, pre: Code, table: Table, ...elements };
  return (
    <div className="prose">
      <Markdown
        options={{ disableParsingRawHTML: true, forceBlock: true, wrapper: null, slugify: anchorOf, overrides }}
      >
        {text}
      </Markdown>
    </div>
  );
}
