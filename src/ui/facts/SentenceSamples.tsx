/** The card that pages through the sentences of the corpus. */
import './facts.css';
import { type ReactNode, useCallback, useState } from 'react';
import type { SampleSentence } from '../../engine/analysis/facts/facts-samples';
import { countsOf } from '../../engine/facts/exposure/corpus-plan';
import { ROLES } from '../../engine/facts/language/language';
import type { FactsDesign } from '../../engine/facts/settings/schema';
import { formatCount } from '../../engine/settings/numbers';
import type { Question } from '../../worker/previewer';
import { Legend } from '../Legend';
import { Pager } from '../preview/Pager';
import { useAnswer } from '../state/answers';
import { Words } from './Words';

const PAGE_SIZE = 5;

function Sentence({ sentence }: { sentence: SampleSentence }): ReactNode {
  return (
    <li className="sample">
      <span className="sample-row" title={sentence.file}>
        {formatCount(sentence.row)}
      </span>
      <Words words={sentence.words} />
      {sentence.tags.map((tag) => (
        <span key={tag} className="tag">
          {tag}
        </span>
      ))}
    </li>
  );
}

export function SentenceSamples({ design }: { design: FactsDesign }): ReactNode {
  const [wanted, setWanted] = useState(0);
  const count = countsOf(design).sentences;
  const first = wanted < count ? wanted : 0;
  const question: Question<SampleSentence[]> = useCallback((api) => api.sentences(first, PAGE_SIZE), [first]);
  const sentences = useAnswer(design, question) ?? [];
  const roles = ROLES.filter((role) => role !== 'nested' || design.num_nested_objects > 0);
  const files = [...new Set(sentences.map(({ file }) => file))];
  const written = !design.write_graph_only && !design.validation_data_only;
  return (
    <section className="card sample-card" aria-label="Sentences">
      <header className="card-header">
        <h2>Sentences</h2>
        <Pager first={first} pageSize={PAGE_SIZE} count={count} onChange={setWanted} />
      </header>
      <ol className="samples">
        {sentences.map((sentence) => (
          <Sentence key={sentence.row} sentence={sentence} />
        ))}
      </ol>
      <footer className="card-footer">
        <Legend
          entries={roles.map((role) => ({
            name: role === 'grammar' ? 'grammar, which means nothing' : role,
            tone: role,
          }))}
        />
        <span className="hint">
          {written
            ? `In ${files[0] ?? ''}${files.length > 1 ? ' and after' : ''}`
            : 'This bundle leaves the corpus out'}
        </span>
      </footer>
    </section>
  );
}
