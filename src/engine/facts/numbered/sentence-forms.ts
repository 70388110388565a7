/** Shares the statements of the corpus out among a grammar's forms, in exactly the numbers that the grammar gives. */

import { streamOf } from '../../random/hash';
import { Permutation } from '../../random/permutation';
import { firstAbove, runningTotalsOf } from '../../random/running-totals';
import type { StatedGraph } from '../stated-graph';
import type { Grammar } from './grammars';

export class SentenceForms {
  private readonly statements: number;
  private readonly firstReversal: number;
  private readonly order: Permutation;
  private readonly totals: Float64Array;
  /** The form at the start of each equal slice of the ranks, from which few ranks are a step away. */
  private readonly guide: Int32Array;
  private readonly ranksPerSlice: number;
  private ranks = new Float64Array(0);
  private forms = new Int32Array(0);

  constructor({ design, counts, index }: StatedGraph, { forms }: Grammar) {
    this.statements = counts.statements;
    this.firstReversal = index.firstReversal;
    this.order = new Permutation(streamOf(design.seed, 'forms'), counts.statements);
    this.totals = runningTotalsOf(forms.map((form) => form.statements));
    const slices = 16 * forms.length;
    this.ranksPerSlice = Math.ceil(counts.statements / slices);
    this.guide = new Int32Array(slices).map((_, slice) => firstAbove(this.totals, slice * this.ranksPerSlice));
  }

  /** The index of a sentence's form. The question and then the reversal follow the grammar's own forms. */
  indexOf(id: number): number {
    const { totals } = this;
    if (id >= this.statements) return id < this.firstReversal ? totals.length : totals.length + 1;
    if (totals.length === 1) return 0;
    return this.formAt(this.order.at(id));
  }

  /** The index of the form of each of some statements. It is valid until the next call. */
  indexesOf(ids: Float64Array): Int32Array {
    if (this.forms.length !== ids.length) [this.ranks, this.forms] = [ids.slice(), new Int32Array(ids.length)];
    const { ranks, forms } = this;
    if (this.totals.length === 1) return forms;
    ranks.set(ids);
    this.order.apply(ranks);
    for (let place = 0; place < forms.length; place++) forms[place] = this.formAt(ranks[place]);
    return forms;
  }

  private formAt(rank: number): number {
    const { totals } = this;
    let form = this.guide[(rank / this.ranksPerSlice) | 0];
    while (totals[form] <= rank) form++;
    return form;
  }
}
