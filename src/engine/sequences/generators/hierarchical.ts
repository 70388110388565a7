/** A generator of nested spans, each of which draws its tokens from a narrower part of its parent's theme. */
import { streamOf, uniform } from '../../random/hash';
import { share, wholeNumber } from '../../settings/setting-types';
import { declareGenerator, distributionOf, type Row } from '../generator';
import { MARK } from '../marks';

const THEME_SIZE = 32;
const SMALLEST_THEME = 2;

export const hierarchical = declareGenerator({
  name: 'hierarchical',
  summary: 'A theme for the sequence, narrower themes for nested spans, and fixed successors between tokens.',
  settings: {
    hierarchy_levels: wholeNumber({
      group: 'Generator',
      label: 'Levels',
      help: 'Each level splits a span and halves its theme.',
      default: 3,
      min: 1,
      max: 8,
      slider: { min: 1, max: 8, step: 1 },
    }),
    structure_probability: share({
      group: 'Generator',
      label: 'Structure probability',
      help: 'The chance that an innermost span has structure, and is not random.',
      default: 0.5,
    }),
    global_coherence: share({
      group: 'Generator',
      label: 'Global coherence',
      help: 'The chance that a token of such a span comes from the theme.',
      default: 0.7,
    }),
  },
  create(design) {
    const distribution = distributionOf(design);
    const successorStream = streamOf(design.seed, 'successors');
    const successors = new Int32Array(design.vocab_size).map((_, token) =>
      distribution.draw(uniform(successorStream, token)),
    );
    // A span's theme is the start of this list. Children reorder that start, and so take parts of their parent's theme.
    const theme = new Int32Array(THEME_SIZE);

    function writeInnermost({ tokens, marks, random }: Row, start: number, end: number, themeSize: number): void {
      if (!random.chance(design.structure_probability)) {
        random.fill(tokens, start, end, distribution);
        return;
      }
      for (let place = start; place < end; place++) {
        const fromTheme = random.chance(design.global_coherence) || place === 0;
        tokens[place] = fromTheme ? theme[random.below(themeSize)] : successors[tokens[place - 1]];
        marks[place] = fromTheme ? MARK.theme : MARK.relation;
      }
    }

    function writeSpan(row: Row, start: number, end: number, level: number, themeSize: number): void {
      if (level === design.hierarchy_levels || end - start < 2) {
        writeInnermost(row, start, end, themeSize);
        return;
      }
      const parts = Math.min(end - start, row.random.between(2, 4));
      const partThemeSize = Math.max(SMALLEST_THEME, themeSize >> 1);
      const boundary = (part: number): number => start + Math.floor(((end - start) * part) / parts);
      for (let part = 0; part < parts; part++) {
        for (let slot = 0; slot < partThemeSize; slot++) {
          const picked = row.random.between(slot, themeSize - 1);
          const token = theme[picked];
          theme[picked] = theme[slot];
          theme[slot] = token;
        }
        writeSpan(row, boundary(part), boundary(part + 1), level + 1, partThemeSize);
      }
    }

    return (row) => {
      row.random.fill(theme, 0, THEME_SIZE, distribution);
      writeSpan(row, 0, row.length, 1, THEME_SIZE);
    };
  },
});
