/** The list of all built-in generators of sequences. */
import type { Generator } from './generator';
import { associativeRecall } from './generators/associative-recall';
import { burstyClasses } from './generators/bursty-classes';
import { composition } from './generators/composition';
import { conditional } from './generators/conditional';
import { dyck } from './generators/dyck';
import { flipFlop } from './generators/flip-flop';
import { grammar } from './generators/grammar';
import { hierarchical } from './generators/hierarchical';
import { induction } from './generators/induction';
import { kHop } from './generators/k-hop';
import { latentTarget } from './generators/latent-target';
import { markov } from './generators/markov';
import { modularAddition } from './generators/modular-addition';
import { modularArithmetic } from './generators/modular-arithmetic';
import { pattern } from './generators/pattern';
import { random } from './generators/random';
import { selectiveCopy } from './generators/selective-copy';
import { stateTracking } from './generators/state-tracking';
import { template } from './generators/template';

/** The schema, the flags, the form and the settings reference all follow this list. */
export const GENERATORS: readonly Generator[] = [
  random,
  pattern,
  hierarchical,
  conditional,
  template,
  latentTarget,
  associativeRecall,
  selectiveCopy,
  kHop,
  modularArithmetic,
  grammar,
  markov,
  modularAddition,
  stateTracking,
  flipFlop,
  dyck,
  composition,
  burstyClasses,
  induction,
];
