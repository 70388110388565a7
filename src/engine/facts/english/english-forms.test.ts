import { expect, it } from 'vitest';
import { openDesign } from '../../design/design';
import { filesOf } from '../../testing/bundle';
import { englishReaderOf, sentencesOf } from '../../testing/english-reader';
import { asTable } from '../../testing/exposure-designs';

const PATH = 'validations/wording_other.txt';

/** `isFilled` goes round over the cells, and each subject has at least one fact whatever it says. */
function tableOf(isFilled) {
  const drawn = { language: 'english', subjects: 30, relationships: 2, objects: 4, repeats: 2, wordings: 1 };
  const { design } = openDesign(asTable(drawn, isFilled));
  const bundle = filesOf(design);
  return { bundle, reader: englishReaderOf(bundle, design) };
}

it("a table with empty cells is probed in other subjects' wordings too", () => {
  const { bundle, reader } = tableOf([true, false, true, true, true, true, true]);
  const corpus = reader.sentences(sentencesOf(bundle.text('data/full_text_0.txt')));
  const probes = reader.probes(PATH);
  expect(probes).toHaveLength(corpus.length / 2);
  expect(probes.length).toBeLessThan(60);
  for (const { head, relationship, wording } of probes) {
    const heads = corpus
      .filter((fact) => fact.relationship === relationship && fact.wording === wording)
      .map((fact) => fact.head);
    expect(heads.length).toBeGreaterThan(0);
    expect(heads).not.toContain(head);
  }
});

it('that file is left out where the empty cells pass over some wordings', () => {
  expect(tableOf([false]).bundle.files.has(PATH)).toBe(false);
});
