/** Spells single facts as prompts and answers, for the files of other tools. */
import type { Fact } from '../facts/graph/fact';
import { NONE } from '../facts/graph/fact';
import { MAX_SENTENCE_TOKENS, Phrasing } from '../facts/language/phrasing';
import { promptTemplate, type Template, tabToken } from '../facts/language/template';
import { spell } from '../facts/language/vocabulary';
import { REFUSAL } from './forms';
import type { Wording } from './paraphrases';
import type { EditScope } from './scope';

/** Spells single facts for other tools. No text has a space at either end. */
export class Prompts {
  private readonly phrasing: Phrasing;
  private readonly templates = new Map<string, Template>();
  private readonly tokens = new Int32Array(MAX_SENTENCE_TOKENS);

  constructor(private readonly scope: EditScope) {
    this.phrasing = new Phrasing(scope.world.vocabulary, scope.stream('fillers of prompts'));
  }

  /** Spells a grammar's pattern for a fact. Each `draw` has other random fillers. */
  spell(pattern: string, fact: Fact, draw = 0): string {
    const { vocabulary } = this.scope.world;
    const template = this.templates.get(pattern) ?? promptTemplate(vocabulary, pattern, '');
    this.templates.set(pattern, template);
    const id = 2 * (fact.head * this.scope.world.design.relationships + fact.relationship) + draw;
    this.phrasing.write(this.tokens, 0, template, fact, id);
    const words = this.tokens.subarray(0, this.tokens.indexOf(tabToken(vocabulary)));
    return Array.from(words, (token) => spell(vocabulary, token))
      .join('')
      .trim();
  }

  /** All that stands before the object, so that every form has the same answer. */
  prompt({ prompt, answer }: Wording, fact: Fact, draw = 0): string {
    return this.spell(`${prompt} ${answer.replace(/\{[so]\}/, '')}`, fact, draw);
  }

  answer(fact: Fact): string {
    return this.spell(fact.tail === NONE ? REFUSAL : '{o}', fact);
  }
}
