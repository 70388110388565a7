/** Writes a forgetting edit in the layout that open-unlearning uses for TOFU: a dataset with one configuration for each set. */

import type { EditSet } from '../../edits/edit-set';
import { FactList } from '../../edits/fact-list';
import { rivalTails } from '../../edits/new-tails';
import { Prompts } from '../../edits/prompts';
import { teaches } from '../../edits/scope';
import { type Fact, OBJECT_NESTED } from '../../facts/graph/fact';
import { type Content, jsonLinesContent, lazyContent, textContent } from '../bytes/content';

const PERTURBED_ANSWERS = 5;
const ROUGH_ROW_BYTES = { plain: 75, perturbed: 185 };

interface UnlearningSet {
  readonly name: string;
  readonly isPerturbed?: boolean;
  readonly roughRows: number;
  facts(): FactList;
}

export function forgets({ scope }: EditSet): boolean {
  return !teaches(scope.mode) && (scope.refuses || scope.mode !== 'change');
}

/** Facts about subjects that are in no sentence, of the same kinds and relationships as the forgotten facts. */
function* unseenFacts({ scope, world }: EditSet, forgotten: FactList): Generator<Fact> {
  const columns = new Map(Array.from(forgotten, (fact) => [`${fact.kind} ${fact.relationship}`, fact]));
  for (const band of world.exposure.bands().filter(({ most }) => most === 0)) {
    for (let n = 0; n < band.size; n++) {
      for (const { kind, relationship } of columns.values()) {
        const fact = kind !== OBJECT_NESTED && scope.inGraph(kind, band.at(n), relationship);
        if (fact) yield fact;
      }
    }
  }
}

/** The sets that have rows. A fact with no other object to be mistaken for cannot be perturbed. */
function setsOf(set: EditSet): UnlearningSet[] {
  const { scope, changes, controls, edit } = set;
  const listed = (name: string, facts: FactList): UnlearningSet => ({
    name,
    roughRows: facts.length,
    facts: () => facts,
  });
  const perturbed = (name: string, facts: Iterable<Fact>): UnlearningSet => {
    const first = FactList.of(facts, edit.max_probes);
    const mistakable = first.where((n) => scope.tailCount(first.at(n).kind, first.at(n).relationship) > 1);
    return { ...listed(`${name}_perturbed`, mistakable), isPerturbed: true };
  };
  const ofControls = (part: 'trained' | 'heldOut'): Fact[] => controls.flatMap((group) => [...group[part]]);
  const takesSubjects = scope.mode === 'forget subjects';
  const forgotten = takesSubjects ? set.factsOfForgotten() : changes.before;
  const retained = (): UnlearningSet => ({
    name: 'retain',
    roughRows: set.retainedFacts().next().done ? 0 : set.roughRetainedCount(),
    facts: () => FactList.of(set.retainedFacts()),
  });
  return [
    listed('forget', forgotten),
    perturbed('forget', forgotten),
    takesSubjects ? retained() : listed('retain', FactList.of(ofControls('trained'))),
    perturbed('retain', ofControls('heldOut')),
    listed('holdout', FactList.of(unseenFacts(set, forgotten), forgotten.length)),
  ].filter(({ roughRows }) => roughRows > 0);
}

/** The tool joins question and answer with no space, and adds the end token, which the corpus has after a full stop. */
function rowOf({ scope, forms }: EditSet, prompts: Prompts, fact: Fact, isPerturbed?: boolean): object {
  const answerWith = (tail: number): string => ` ${prompts.answer(forms.plain, { ...fact, tail })}.`;
  const row = { question: prompts.prompt(forms.plain, fact), answer: answerWith(fact.tail) };
  if (!isPerturbed) return row;
  // Its batches need equally many in every row, so a few objects are gone through again.
  const rivals = rivalTails(scope, fact, PERTURBED_ANSWERS);
  const wrong = Array.from({ length: PERTURBED_ANSWERS }, (_, turn) => answerWith(rivals[turn % rivals.length]));
  return { ...row, paraphrased_answer: row.answer, perturbed_answer: wrong };
}

function card(sets: readonly UnlearningSet[]): string {
  const configs = sets.flatMap(({ name }) => [`  - config_name: ${name}`, `    data_files: ${name}.jsonl`]);
  const use =
    'In open-unlearning, set `hf_args.path` to this folder and `hf_args.name` to a set. ' +
    'Turn `apply_chat_template` off, and make the four tags of `template_args` empty.';
  return ['---', 'configs:', ...configs, '---', '', use, ''].join('\n');
}

export function openUnlearningContents(set: EditSet): [string, Content][] {
  if (!forgets(set)) return [];
  const prompts = new Prompts(set.scope);
  const sets = setsOf(set);
  return [
    ['open_unlearning/README.md', textContent(card(sets))],
    ...sets.map(({ name, isPerturbed, roughRows, facts }): [string, Content] => [
      `open_unlearning/${name}.jsonl`,
      lazyContent(
        () => {
          const list = facts();
          return jsonLinesContent(list.length, (row) => rowOf(set, prompts, list.at(row), isPerturbed));
        },
        () => roughRows * ROUGH_ROW_BYTES[isPerturbed ? 'perturbed' : 'plain'],
      ),
    ]),
  ];
}
