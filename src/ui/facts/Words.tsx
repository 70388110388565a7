import type { ReactNode } from 'react';
import type { Word } from '../../engine/analysis/facts-samples';

function tipOf({ gloss, role, tokens }: Word): string {
  return `${gloss ?? role} · token ${tokens.length > 1 ? 'IDs' : 'ID'} ${tokens.join(', ')}`;
}

/** Words in the colours of their roles, as the files spell them or by what they mean. */
export function Words({ words, glossed = false }: { words: readonly Word[]; glossed?: boolean }): ReactNode {
  let position = 0;
  return (
    <span className={glossed ? 'sentence glossed' : 'sentence'}>
      {words
        .filter(({ gloss }) => gloss || !glossed)
        .map((word) => {
          const isFirst = position === 0;
          position += word.tokens.length;
          return (
            <span key={position}>
              {glossed ? !isFirst && ', ' : word.text.startsWith(' ') && ' '}
              <span className="word" data-tone={word.role} data-tip={tipOf(word)}>
                {glossed ? word.gloss : word.text.trim()}
              </span>
            </span>
          );
        })}
    </span>
  );
}
