/** Charts of the graph of facts: how common each object is, and how the relationships depend on each other. */
import { NONE } from '../../facts/graph/fact';
import { designedMutualInformation, objectChances } from '../../facts/graph/information';
import { type Names, namesOf } from '../../facts/language/names';
import type { FactsDesign } from '../../facts/settings/schema';
import type { World } from '../../facts/world';
import { streamOf, substream } from '../../random/hash';
import { log2 } from '../../random/portable-math';
import { formatDecimal, formatPercent } from '../../settings/numbers';
import { basisOf, EXACT } from '../charts/basis';
import { binsOf, indexesUpTo } from '../charts/bins';
import type { Chart, HeatChart, SeriesChart } from '../charts/chart';
import { bandOf, CodedColumn, tallyOf } from '../measures/mutual-information';

const MAX_BARS = 100;
const MAX_HEAT_CELLS = 25;
/**
 * The chance level is estimated from shuffled columns. The number of shuffles is what a budget of shuffled values
 * allows, kept between a lower and an upper bound.
 */
const [SHUFFLED_VALUES, FEWEST_SHUFFLES, MOST_SHUFFLES] = [600_000, 6, 30];
/**
 * How many relationships are compared. The number of pairs grows with the square of this, and later relationships are
 * independent by construction.
 */
export const MAX_COMPARED_RELATIONSHIPS = 6;

/** The objects of the first subjects. Every subject is drawn alike, so they are a fair sample. */
export class GraphSample {
  readonly basis: string;
  private readonly columns = new Map<number, Int32Array>();

  constructor(
    readonly world: World,
    readonly subjects: number,
  ) {
    this.basis = basisOf(subjects, world.design.subjects, 'subject');
  }

  objects(relationship: number): Int32Array {
    let column = this.columns.get(relationship);
    if (!column) {
      column = new Int32Array(this.subjects).map((_, subject) => this.world.graph.objectOf(subject, relationship));
      this.columns.set(relationship, column);
    }
    return column;
  }

  /**
   * The objects of one relationship, coded for mutual information. An empty cell of a table counts as one more object.
   */
  column(relationship: number): CodedColumn {
    return new CodedColumn(
      this.objects(relationship).map((object) => object - NONE),
      this.world.design.objects + 1,
    );
  }

  shareOfSubjects(passes: (subject: number) => boolean): number {
    let count = 0;
    for (let subject = 0; subject < this.subjects; subject++) if (passes(subject)) count++;
    return count / this.subjects;
  }

  matchingShare(): number {
    const [first, second] = [this.objects(0), this.objects(1)];
    return this.shareOfSubjects((subject) => first[subject] === second[subject]);
  }
}

/** What an axis calls its bins: by name, if things have names and each bin holds only one. */
function namesOfBins(
  { areNamed }: Names,
  { width, labels }: ReturnType<typeof binsOf>,
  nameOf: (index: number) => string,
): SeriesChart['x']['values'] {
  return areNamed && width === 1 ? labels.map((_, index) => nameOf(index)) : labels;
}

function subjectsPerObject(sample: GraphSample, relationship: number): SeriesChart {
  const { design } = sample.world;
  const labels = design.stored_graph?.labels?.objects[relationship];
  const names = namesOf(design, true);
  const bins = binsOf(labels?.length ?? design.objects, MAX_BARS);
  const measured = bins.means(
    tallyOf(
      sample.objects(relationship).filter((object) => object !== NONE),
      design.objects,
    ),
  );
  const chances = bins.means(objectChances(design)[Math.min(relationship, 2)]);
  return {
    type: 'series',
    id: 'subjects-per-object',
    title: `Subjects per object, ${names.relationship(relationship)}`,
    reading:
      bins.width > 1
        ? `Each bar is the mean of ${bins.width} neighbouring objects; a tall one is a common answer.`
        : 'A tall bar is a common answer, which a model can guess without knowing the subject.',
    basis: sample.basis,
    x: { label: 'Object', values: namesOfBins(names, bins, (object) => names.object(object, relationship)) },
    y: { label: 'Subjects' },
    series: [
      {
        name: 'Measured',
        mark: 'bar',
        tone: 'object',
        values: measured.map((n) => (n * design.subjects) / sample.subjects),
      },
      ...(labels
        ? []
        : [{ name: 'Expected', mark: 'expected' as const, values: chances.map((chance) => chance * design.subjects) }]),
    ],
  };
}

function pairHeatMap(sample: GraphSample): HeatChart {
  const { design } = sample.world;
  const columns = binsOf(design.objects, MAX_HEAT_CELLS);
  const rows = design.binarize_first_correlated ? binsOf(2, 2) : columns;
  const cells = rows.labels.map(() => columns.labels.map(() => 0));
  const second = sample.objects(1);
  sample.objects(0).forEach((first, subject) => {
    const row = cells[Math.floor(first / rows.width)];
    // A stored graph may not match its settings, so an object can fall outside the rows.
    if (row) row[Math.floor(second[subject] / columns.width)]++;
  });
  const names = namesOf(design, true);
  const axisOf = (relationship: number, bins: ReturnType<typeof binsOf>): HeatChart['x'] => ({
    label: `${names.areNamed ? '' : 'Object of '}${names.relationship(relationship)}`,
    values: namesOfBins(names, bins, (object) => names.object(object, relationship)).map(String),
    named: names.areNamed && bins.width === 1,
  });
  const strengths = `${formatPercent(design.correlation_strength)} asked, ${formatPercent(sample.matchingShare())} measured`;
  return {
    type: 'heat',
    id: 'correlated-pair',
    title: 'Correlated pair',
    reading: `The diagonal holds the matching pairs. Strength: ${strengths}.`,
    basis: sample.basis,
    x: axisOf(1, columns),
    y: axisOf(0, rows),
    unit: 'Subjects',
    cells,
    tone: 'object',
  };
}

function mutualInformation(sample: GraphSample): SeriesChart {
  const { design } = sample.world;
  const compared = indexesUpTo(Math.min(design.relationships, MAX_COMPARED_RELATIONSHIPS));
  const stream = streamOf(design.seed, 'chance baseline');
  const columns = compared.map((relationship) => sample.column(relationship));
  const pairs = compared.flatMap((a) => compared.slice(a + 1).map((b) => [a, b]));
  const affordable = Math.floor(SHUFFLED_VALUES / (pairs.length * sample.subjects));
  const shuffles = Math.max(FEWEST_SHUFFLES, Math.min(MOST_SHUFFLES, affordable));
  const byChance = pairs.map((): number[] => []);
  for (const shuffle of indexesUpTo(shuffles)) {
    const unrelated = columns.map((column, place) => column.shuffled(substream(substream(stream, shuffle), place)));
    for (const [pair, [a, b]] of pairs.entries()) byChance[pair].push(columns[a].mutualInformation(unrelated[b]));
  }
  const bands = byChance.map(bandOf);
  const among = compared.length < design.relationships ? ` (first ${compared.length} relationships)` : '';
  const designed = design.correlated_pair ? designedMutualInformation(design) : undefined;
  return {
    type: 'series',
    id: 'mutual-information',
    title: 'Mutual information between relationships',
    reading: `Only a bar past its band shows real dependence${among}. At ${formatDecimal(log2(design.objects))} bits, one object would give the other away.`,
    basis: `${sample.basis}; a band is two standard deviations of ${shuffles} shuffles`,
    x: {
      label: 'Pair of relationships',
      named: true,
      values: pairs.map((pair) => pair.map(namesOf(design, false).relationship).join(' · ')),
    },
    y: { label: 'Bits', max: log2(design.objects) },
    series: [
      {
        name: 'Measured',
        mark: 'bar',
        tone: 'relationship',
        values: pairs.map(([a, b]) => columns[a].mutualInformation(columns[b])),
      },
      {
        name: 'Chance',
        mark: 'expected',
        values: bands.map(({ mean }) => mean),
        spreads: bands.map(({ spread }) => spread),
      },
      ...(designed === undefined
        ? []
        : [
            { name: 'By design', mark: 'dot' as const, values: pairs.map((_, pair) => (pair === 0 ? designed : null)) },
          ]),
    ],
  };
}

function nestedFanIn({ design, graph }: World, relationship: number): SeriesChart {
  const nested = new Int32Array(design.objects).map((_, object) => graph.nestedOf(object, relationship));
  const fanIn = tallyOf(
    nested.filter((entry) => entry !== NONE),
    design.num_nested_objects,
  );
  const bins = binsOf(design.num_nested_objects, MAX_BARS);
  const names = namesOf(design, true);
  return {
    type: 'series',
    id: 'nested-fan-in',
    title: `Objects per nested object, ${names.relationship(relationship)}`,
    reading: 'Objects are dealt out evenly, so no nested object has two more than another.',
    basis: EXACT,
    x: { label: 'Nested object', values: namesOfBins(names, bins, (each) => names.nested(each, relationship)) },
    y: { label: 'Objects' },
    series: [
      { name: 'Measured', mark: 'bar', tone: 'nested', values: bins.means(fanIn) },
      { name: 'Expected', mark: 'expected', values: bins.labels.map(() => design.objects / design.num_nested_objects) },
    ],
  };
}

/** Whether one relationship may predict another, either by design or because the graph is the user's own. */
export function hasDependence({ correlated_pair, stored_graph }: FactsDesign): boolean {
  return correlated_pair || Boolean(stored_graph);
}

export function mutualInformationCharts(sample: GraphSample): Chart[] {
  return sample.world.design.relationships > 1 ? [mutualInformation(sample)] : [];
}

export function dependenceCharts(sample: GraphSample): Chart[] {
  const { design } = sample.world;
  return [
    ...(design.correlated_pair ? [pairHeatMap(sample)] : []),
    ...(hasDependence(design) ? mutualInformationCharts(sample) : []),
  ];
}

/** The charts of a single relationship. */
export function relationshipCharts(sample: GraphSample, relationship: number): Chart[] {
  const isNested = sample.world.design.num_nested_objects > 0;
  return [subjectsPerObject(sample, relationship), ...(isNested ? [nestedFanIn(sample.world, relationship)] : [])];
}
