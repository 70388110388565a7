/**
 * Compares the shares that a design asks for (disputed, inverted, held out and so on) with those counted in its data.
 */
import type { FactsDataset } from '../../facts/dataset';
import { NONE, SUBJECT_OBJECT } from '../../facts/graph/fact';
import { countOf } from '../../settings/numbers';
import { EXACT } from '../charts/basis';
import type { SeriesChart } from '../charts/chart';
import { type GraphSample, MAX_COMPARED_RELATIONSHIPS } from './graph-charts';

type SentenceCounts = Record<'statements' | 'questions' | 'inverted' | 'disputed' | 'dissenting', number>;

function countSentences({ corpus, language, graph }: FactsDataset, rows: number): SentenceCounts {
  const counted = { statements: 0, questions: 0, inverted: 0, disputed: 0, dissenting: 0 };
  for (const { id, fact, type } of corpus.describe(0, rows)) {
    if (type === 'question') counted.questions++;
    if (type !== 'statement') continue;
    counted.statements++;
    if (language.corpus.inversionOf(id)) counted.inverted++;
    if (fact.kind !== SUBJECT_OBJECT || graph.disputeRank(fact.head, fact.relationship) === NONE) continue;
    counted.disputed++;
    if (fact.tail !== graph.objectOf(fact.head, fact.relationship)) counted.dissenting++;
  }
  return counted;
}

/** One chart with each share that the design asks for beside the counted one, or no chart if it asks for none. */
export function shareCharts(dataset: FactsDataset, sample: GraphSample, rows: number): SeriesChart[] {
  const { design, counts, graph, groups } = dataset;
  const countsSentences = counts.disputedFacts > 0 || counts.questions > 0 || design.inversion_frac > 0;
  if (!countsSentences && counts.heldOutSubjects === 0) return [];

  const sentences = countSentences(dataset, countsSentences ? rows : 0);
  const facts = Math.min(counts.objectFacts, sample.subjects * MAX_COMPARED_RELATIONSHIPS);
  const shares: { name: string; asked: number; measured: number }[] = [];
  const add = (name: string, asked: number, measured: number): number => shares.push({ name, asked, measured });
  const shareOfSeen = (passes: (subject: number) => boolean): number =>
    sample.shareOfSubjects(passes) / sample.shareOfSubjects((subject) => groups.isSeen(subject));

  if (counts.disputedFacts > 0) {
    let disputed = 0;
    for (let fact = 0; fact < facts; fact++) {
      if (graph.disputeRank(Math.floor(fact / design.relationships), fact % design.relationships) !== NONE) disputed++;
    }
    add('Disputed', design.minority_position_entity_frac, disputed / facts);
    add('Minority', design.minority_position_frac, sentences.dissenting / sentences.disputed);
  }
  if (design.inversion_frac > 0) add('Inverted', design.inversion_frac, sentences.inverted / sentences.statements);
  if (counts.questions > 0) {
    add('Questions', design.questions_frac, sentences.questions / sentences.statements);
    add(
      'Asked about',
      design.questions_entity_frac,
      shareOfSeen((subject) => groups.isAsked(subject)),
    );
  }
  if (counts.heldOutSubjects > 0) {
    add(
      'Held out',
      design.nested_holdout_frac,
      shareOfSeen((subject) => groups.isHeldOut(subject)),
    );
  }

  const seesAllFacts = sample.subjects === design.subjects && facts === counts.objectFacts;
  const samples = [
    !seesAllFacts && countOf(Math.floor(Math.min(sample.subjects, facts / design.relationships)), 'subject'),
    countsSentences && rows < counts.sentences && countOf(rows, 'sentence'),
  ].filter(Boolean);
  const measured = shares.map((share) => (Number.isFinite(share.measured) ? share.measured : null));
  return [
    {
      type: 'series',
      id: 'shares',
      title: counts.disputedFacts > 0 ? 'Minority share and other shares' : 'Shares',
      reading: 'Each bar is counted from the data, and should reach the mark that the design asks for.',
      basis: samples.length === 0 ? EXACT : `Sample of ${samples.join(', ')}`,
      x: { label: 'Setting', named: true, values: shares.map(({ name }) => name) },
      y: { label: 'Share', percent: true },
      series: [
        { name: 'Measured', mark: 'bar', values: measured },
        { name: 'Asked', mark: 'expected', values: shares.map(({ asked }) => asked) },
      ],
    },
  ];
}
