/** Inputs on which Behemoth goes wrong, each with the right result. */
import { describe, expect, it } from 'vitest';
import { filesOf } from '../testing/bundle';
import { readerOf } from '../testing/facts-reader';
import { chiSquaredScore, range, sum, tally } from '../testing/statistics';

const SMALL = { subjects: 20, relationships: 3, objects: 6, repeats: 2 };
const read = (settings) => readerOf(filesOf({ ...SMALL, ...settings }));

describe('unlike Behemoth', () => {
  it('the same design gives the same bytes, and another seed other facts', () => {
    expect(filesOf(SMALL).files).toEqual(filesOf(SMALL).files);
    expect(read({ seed: 43 }).graph).not.toEqual(read({ seed: 42 }).graph);
  });

  it('10 sentences in 3 shards are all written', () => {
    const { shards, sentences } = read({ subjects: 10, relationships: 1, repeats: 1, shards: 3 });
    expect(shards.length).toBe(3);
    expect(sentences.map(({ head }) => head).sort()).toEqual(range(10));
  });

  it('without shuffling, biographies stay together, in a fresh order for each repeat', () => {
    const { sentences } = read({ subjects: 2, repeats: 600 });
    const biographies = range(1200).map((index) => sentences.slice(3 * index, 3 * index + 3));
    expect(biographies.filter((biography) => new Set(biography.map(({ head }) => head)).size > 1)).toEqual([]);
    const ofFirst = biographies.filter(([{ head }]) => head === 0);
    const orders = tally(ofFirst, (biography) => String(biography.map(({ relationship }) => relationship)));
    expect(orders.size).toBe(6);
    expect(chiSquaredScore([...orders.values()])).toBeLessThan(4);
  });

  it('a strength of 0.5 matches exactly half, and the rest are uniform over the other objects', () => {
    const settings = { subjects: 5000, objects: 4, repeats: 1, correlated_pair: true, correlation_strength: 0.5 };
    const { graph } = read(settings);
    const pairs = range(5000).map((subject) => [graph[3 * subject].object, graph[3 * subject + 1].object]);
    const others = tally(
      pairs.filter(([first, second]) => first !== second),
      String,
    );
    expect(sum(others.values())).toBe(2500);
    expect(others.size).toBe(12);
    expect(chiSquaredScore([...others.values()])).toBeLessThan(4);
  });

  it('question probes are split by whether the subject was seen in a question', () => {
    const { sentences, probes } = read({ repeats: 10, questions_frac: 0.2, questions_entity_frac: 0.5 });
    const subjectsOf = (lines) => new Set(lines.map(({ head }) => head));
    const seen = subjectsOf(sentences.filter(({ isQuestion }) => isQuestion));
    expect(seen.size).toBe(10);
    expect(subjectsOf(probes('questions/default.txt'))).toEqual(seen);
    expect(subjectsOf(probes('questions/default_new.txt'))).toEqual(new Set(range(20).filter((one) => !seen.has(one))));
  });

  it('the nonsense grammar is SRO without inversion, and its answers are whole tokens', () => {
    const bundle = filesOf({ ...SMALL, phrase_creator: 'nonsense' });
    expect(new Set(readerOf(bundle).sentences.map(({ order }) => order))).toEqual(new Set(['sro']));
    const { vocab } = bundle.json('metadata/tokenizer.json').model;
    for (const line of bundle.text('validations/sro.txt').split('\n')) {
      const answer = line.split('\t')[1];
      expect(vocab[answer.replace(' ', 'Ġ')]).toBe(Number(answer));
    }
  });

  it('counts are true, and the only tokens absent from the text are those that edits and trainers need', () => {
    const bundle = filesOf(SMALL);
    const { vocab } = bundle.json('metadata/tokenizer.json').model;
    const tokens = bundle.text('data/full_text_0.txt').match(/ \w+|\.|<\|endoftext\|>/g);
    expect(tokens.length).toBe(1320);
    expect(bundle.json('metadata/metadata.json')).toMatchObject({
      total_num_tokens: 1320,
      vocab_size: Object.keys(vocab).length,
    });

    const named = bundle.json('metadata/other_special_tokens.json');
    const forEdits = ['WQ1', 'WQ2', 'WQ3', 'WQ4', 'FTWQ1', 'FTWQ2', 'FTWQ3'].map((name) => vocab[`Ġ${named[name]}`]);
    const objects = bundle.json('metadata/remappings_map.json').objects.flat();
    const used = new Set([...tokens.map((token) => vocab[token.replace(' ', 'Ġ')]), ...forEdits, ...objects]);
    expect(Object.keys(vocab).filter((word) => !used.has(vocab[word]))).toEqual([
      '<|padding|>',
      'ĠQQ',
      'ĠAA',
      '<|unknown|>',
    ]);
  });

  it('a vocabulary of more than 10,000 tokens works', () => {
    const bundle = filesOf({ ...SMALL, relationships: 20, objects: 500 });
    expect(bundle.plan.counts.vocab_size).toBeGreaterThan(10_000);
    expect(bundle.text('data/full_text_0.txt')).toMatch(/^( (\d{5}|SS|RR|OO)|\.<\|endoftext\|>)+$/);
    expect(readerOf(bundle).sentences.length).toBe(20 * 20 * 2);
  });

  it('minority objects combine with correlation and nesting', () => {
    const settings = { correlated_pair: true, num_nested_objects: 3, minority_position_entity_frac: 0.5 };
    const { graph, sentences } = read({ ...settings, repeats: 10 });
    expect(range(20).filter((subject) => graph[3 * subject].object !== graph[3 * subject + 1].object)).toEqual([]);
    expect(graph.filter(({ minority, nested }) => minority !== null && nested !== null).length).toBe(30);
    const dissents = ({ kind, head, relationship, tail }) =>
      kind === 'so' && tail === graph[3 * head + relationship].minority;
    expect(sentences.filter(dissents).length).toBe(30);
  });

  it('"graph only" writes the same graph, and no corpus or probes', () => {
    const bundle = filesOf({ ...SMALL, write_graph_only: true });
    expect([...bundle.files.keys()].filter((path) => !path.startsWith('metadata/'))).toEqual([
      'design.json',
      'README.md',
    ]);
    expect(bundle.text('metadata/relationship_graph.txt')).toBe(filesOf(SMALL).text('metadata/relationship_graph.txt'));
  });

  it('"probes only" writes the same probes, and no corpus', () => {
    const bundle = filesOf({ ...SMALL, validation_data_only: true });
    expect(bundle.under('data/')).toEqual([]);
    expect(bundle.text('validations/sro.txt')).toBe(filesOf(SMALL).text('validations/sro.txt'));
  });
});
