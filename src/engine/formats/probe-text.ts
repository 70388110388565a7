import { blankFact } from '../facts/fact';
import type { ProbeSet } from '../facts/probes';
import type { Vocabulary } from '../facts/vocabulary';
import type { Content } from './content';
import { PRESS_ROWS, Press, type Stencil, stencilsOf } from './stencils';

/** Writes the probe files of a dataset, one at a time. Like Behemoth's, they have no newline after their last line. */
export class ProbeText {
  private press: Press | undefined;
  private readonly fact = blankFact();

  constructor(private readonly vocabulary: Vocabulary) {}

  contentOf(set: ProbeSet): Content {
    return {
      chunks: () => this.chunks(set),
      estimate: () => {
        set.read(0, this.fact);
        const { length } = stencilsOf(this.vocabulary, set.template)[this.fact.kind];
        return { bytes: length * set.rows - 1, exact: true };
      },
    };
  }

  private *chunks(set: ProbeSet): Generator<Uint8Array> {
    this.press ??= new Press(this.vocabulary.digits);
    const stencils = stencilsOf(this.vocabulary, set.template);
    for (let from = 0; from < set.rows; from += PRESS_ROWS) {
      const to = Math.min(set.rows, from + PRESS_ROWS);
      const end = this.print(this.press, set, stencils, from, to);
      yield this.press.bytes.subarray(0, to === set.rows ? end - 1 : end);
    }
  }

  private print(press: Press, set: ProbeSet, stencils: Stencil[], from: number, to: number): number {
    const { fact } = this;
    let end = 0;
    for (let row = from; row < to; row++) {
      set.read(row, fact);
      end = press.print(end, stencils[fact.kind], fact, set.phrasing, row);
    }
    return end;
  }
}
