/** How many bits of information a drawn graph holds, and how its relationships depend on each other. */
import { sumOf } from '../../arithmetic/sum';
import { entropyTerm, log2, log2Choose, log2Factorial } from '../../random/portable-math';
import { shareOf } from '../../random/share';
import type { FactsDesign } from '../settings/schema';
import type { World } from '../world';
import { objectDistributions } from './graph';

/** The chance of each object, for relationship 0, for relationship 1 and for each later relationship. */
export function objectChances(design: FactsDesign): [Float64Array, Float64Array, Float64Array] {
  const distributions = objectDistributions(design);
  const others = new Float64Array(design.objects).map((_, object) => distributions.others.probability(object));
  if (!design.correlated_pair) return [others, others, others];

  const first = others.map((_, object) =>
    object < distributions.first.size ? distributions.first.probability(object) : 0,
  );
  // A subject whose first object is i, and does not match, gets j ≠ i with chance others[j] / (1 - others[i]).
  const strength = matchingShare(design);
  const reach = first.map((chance, object) => chance / (1 - others[object]));
  const totalReach = sumOf(reach);
  const second = first.map(
    (chance, object) => strength * chance + (1 - strength) * others[object] * (totalReach - reach[object]),
  );
  return [first, second, others];
}

export function matchingShare({ correlation_strength, subjects }: FactsDesign): number {
  return shareOf(correlation_strength, subjects) / subjects;
}

function entropyOf(chances: Float64Array): number {
  return sumOf(chances, (chance) => entropyTerm(chance));
}

/** The mean entropy of a draw from `chances` that must differ from an earlier draw from `earlier`. */
function entropyOfAnother(chances: Float64Array, earlier: Float64Array): number {
  const whole = entropyOf(chances);
  return earlier.reduce((bits, weight, excluded) => {
    const rest = 1 - chances[excluded];
    return weight > 0 ? bits + weight * ((whole - entropyTerm(chances[excluded])) / rest + log2(rest)) : bits;
  }, 0);
}

/** The mutual information between relationships 0 and 1 that the design implies, in bits for each subject. */
export function designedMutualInformation(design: FactsDesign): number {
  if (!design.correlated_pair) return 0;
  const [first, second, others] = objectChances(design);
  const strength = matchingShare(design);
  const givenFirst =
    entropyTerm(strength) + entropyTerm(1 - strength) + (1 - strength) * entropyOfAnother(others, first);
  return Math.max(0, entropyOf(second) - givenFirst);
}

/** The bits that it takes to assign objects evenly to nested objects: log2 of a multinomial coefficient. */
function nestingBits(objects: number, nestedObjects: number): number {
  const fanIn = Math.floor(objects / nestedObjects);
  const fuller = objects % nestedObjects;
  return log2Factorial(objects) - fuller * log2Factorial(fanIn + 1) - (nestedObjects - fuller) * log2Factorial(fanIn);
}

/** Nothing is known of how a table came about, so each column counts as draws with its own frequencies. */
function tableBits({ index }: World, cells: readonly number[], objects: readonly (readonly string[])[]): number {
  const counts = objects.map(({ length }) => new Float64Array(length));
  for (let n = 0; n < index.objectCells.size; n++) {
    const cell = index.objectCells.at(n);
    counts[cell % objects.length][cells[cell]]++;
  }
  return counts.reduce((bits, column) => {
    const facts = sumOf(column);
    return facts > 0 ? bits + facts * entropyOf(column.map((count) => count / facts)) : bits;
  }, 0);
}

/** The bits that it takes to give each of some subjects an object of its own. */
function assignmentBits(objects: number, subjects: number): number {
  return log2Factorial(objects) - log2Factorial(Math.max(0, objects - subjects));
}

/**
 * Whether the design says how its facts were drawn, which any claim of bits rests on. A stored graph does not: the columns
 * of a table may determine each other, and an opened dataset may have been made from such a table.
 */
export function isEntropyKnown({ stored_graph }: FactsDesign): boolean {
  return !stored_graph;
}

/** Whether a relationship's objects are drawn with no regard to another's. */
export function isIndependent({ correlated_pair }: FactsDesign, relationship: number): boolean {
  return !correlated_pair || relationship !== 1;
}

/** The entropy of the objects of the independent relationships, for the subjects of the corpus. */
export function independentBits(world: World): number {
  const { design, exposure } = world;
  const { relationships, stored_graph } = design;
  if (stored_graph?.labels) return tableBits(world, stored_graph.objects, stored_graph.labels.objects);
  const subjects = exposure.seen.size;
  const later = relationships - (design.correlated_pair ? 2 : 1);
  if (design.object_distribution === 'one_to_one') return (1 + later) * assignmentBits(design.objects, subjects);
  const [first, , others] = objectChances(design);
  return subjects * (entropyOf(first) + later * entropyOf(others));
}

/**
 * The entropy of the random choices that make the graph: what a model has to store to know all that is stated. Unless
 * `isEntropyKnown`, it is only a guess, which is good enough to size a model by but is not to be shown.
 */
export function informationBits(world: World): number {
  const { design, counts, exposure } = world;
  const { relationships } = design;
  let bits = independentBits(world);
  if (design.stored_graph?.labels) return bits;
  const [first, second, others] = objectChances(design);

  if (design.correlated_pair) {
    const subjects = exposure.seen.size;
    const matching = shareOf(design.correlation_strength, subjects);
    bits += log2Choose(subjects, matching);
    bits +=
      design.object_distribution === 'one_to_one'
        ? assignmentBits(Math.max(0, design.objects - matching - 1), subjects - matching)
        : (subjects - matching) * entropyOfAnother(others, first);
  }

  if (design.num_nested_objects > 0) bits += relationships * nestingBits(design.objects, design.num_nested_objects);

  if (counts.disputedFacts > 0) {
    const later = entropyOfAnother(others, others);
    const pair = design.correlated_pair ? entropyOfAnother(first, first) + entropyOfAnother(others, second) : 2 * later;
    const meanBits = (pair + (relationships - 2) * later) / relationships;
    const disputed = Math.round(counts.disputedFacts * (counts.statedObjectFacts / counts.objectFacts));
    bits += log2Choose(counts.statedObjectFacts, disputed) + disputed * meanBits;
  }
  return bits;
}
