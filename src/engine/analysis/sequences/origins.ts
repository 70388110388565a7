/**
 * What a token's colour stands for. That is its mark, but the generators of a mixture have more marks between them
 * than there are colours. There, the structure that a generator planted has the colour of that generator.
 */
import { labelOfValue } from '../../design/labels';
import type { Split } from '../../sequences/dataset';
import { generatorsOf } from '../../sequences/design-generators';
import { MARKS } from '../../sequences/marks';
import { oncePer } from '../../settings/once-per';
import type { Tone } from '../charts/tones';

export interface Origin {
  readonly name: string;
  readonly tone: Tone;
}

/** Noise keeps its colour in a mixture, so no generator gets that, and the one most like it comes last. */
const GENERATOR_TONES: readonly Tone[] = ['pattern', 'theme', 'control', 'violet', 'olive', 'mirror'];

export interface Origins {
  /** The marks, followed by the generators of a mixture. */
  readonly all: readonly Origin[];
  /** The generator that wrote a row, if the design is a mixture. */
  writerOf(row: number): Origin | undefined;
  /** For each mark, the place in `all` of the origin that it has in a row. */
  placesIn(row: number): readonly number[];
}

export const originsOf = oncePer((split: Split): Origins => {
  const generators = split.design.generator === 'mixture' ? generatorsOf(split.design) : [];
  const writers = generators.map(({ name }, place) => ({
    name: `from ${labelOfValue('generator', name)}`,
    tone: GENERATOR_TONES[place % GENERATOR_TONES.length],
  }));
  const writerOf = (row: number): Origin | undefined => {
    if (writers.length === 0) return undefined;
    const { generator } = split.partOf(row);
    return generator && writers[generators.indexOf(generator)];
  };
  const all = [...MARKS, ...writers];
  const placesFor = (writer?: Origin): number[] => MARKS.map((_, mark) => all.indexOf(originOf(mark, writer)));
  const [ofMarks, ofWriter] = [placesFor(), oncePer((writer: Origin) => placesFor(writer))];
  const placesIn = (row: number): number[] => {
    const writer = writerOf(row);
    return writer ? ofWriter(writer) : ofMarks;
  };
  return { all, writerOf, placesIn };
});

/** The origin of a token with this mark. Random tokens, filler and noise are the same whoever wrote the row. */
export function originOf(mark: number, writer?: Origin): Origin {
  const { tone } = MARKS[mark];
  return writer && tone !== 'grammar' && tone !== 'noise' ? writer : MARKS[mark];
}
