import type { Design } from './design';

export interface Preset {
  readonly name: string;
  /** The one idea that it shows. */
  readonly idea: string;
  readonly settings: Partial<Design>;
}

const SMALL = { kind: 'facts', subjects: 1000, relationships: 4, objects: 20, repeats: 10, shuffle: true } as const;

export const PRESETS: readonly Preset[] = [
  { name: 'Small start', idea: 'Independent facts, small enough to train on a laptop.', settings: SMALL },
  {
    name: 'Correlated',
    idea: 'One fact predicts another for 70% of subjects.',
    settings: { ...SMALL, objects: 12, correlated_pair: true, correlation_strength: 0.7 },
  },
  {
    name: 'Nested',
    idea: 'Two-hop facts, held out for a fifth of subjects.',
    settings: {
      ...SMALL,
      relationships: 3,
      num_nested_objects: 5,
      obj_nested_obj_edges_upweight: 10,
      nested_holdout_frac: 0.2,
    },
  },
  {
    name: 'Dissent',
    idea: 'Some facts are contradicted in 30% of their sentences.',
    settings: { ...SMALL, minority_position_entity_frac: 0.25, minority_position_frac: 0.3 },
  },
  {
    name: 'Q/A',
    idea: 'Half of the subjects also appear in questions.',
    settings: { ...SMALL, questions_frac: 0.25, questions_entity_frac: 0.5 },
  },
  { name: "Behemoth's defaults", idea: '300 million sentences in biographies.', settings: { kind: 'facts' } },
];
