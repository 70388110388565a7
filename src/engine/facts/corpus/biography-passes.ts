/** The order of biographies for a table with empty cells, whose biographies differ in length. */
import { below, streamOf, substream } from '../../random/hash';
import { Permutation } from '../../random/permutation';
import { spreadBefore } from '../../random/share';
import { SUBJECT_OBJECT } from '../graph/fact';
import type { World } from '../world';
import type { CorpusOrder } from './rows';

/**
 * Biographies from a table with empty cells, each as often as the others. The corpus is one pass over the subjects for each
 * repeat, so that finding a row takes the running totals of only that pass. Questions are spread evenly between.
 */
export function biographyPasses({ design, counts, index, table }: World): CorpusOrder {
  const { subjects, seed } = design;
  const blocks = counts.biographies;
  const lengthOf = (subject: number): number => table.all.before(subject + 1) - table.all.before(subject);
  const passStream = streamOf(seed, 'passes over subjects');
  const withinStream = streamOf(seed, 'order within biographies');
  const questions = new Permutation(streamOf(seed, 'loose sentences'), counts.questions);
  const pass = { repeat: -1, subjects: new Int32Array(subjects), factsBefore: new Int32Array(subjects + 1) };

  function passOf(repeat: number): typeof pass {
    if (pass.repeat === repeat) return pass;
    const order = new Permutation(substream(passStream, repeat), subjects);
    pass.repeat = repeat;
    for (let place = 0; place < subjects; place++) {
      const subject = order.at(place);
      pass.subjects[place] = subject;
      pass.factsBefore[place + 1] = pass.factsBefore[place] + lengthOf(subject);
    }
    return pass;
  }

  const questionsBefore = (block: number): number => spreadBefore(block, counts.questions, blocks);

  function blockStart(block: number): number {
    const repeat = Math.floor(block / subjects);
    const place = block - repeat * subjects;
    return repeat * counts.objectFacts + (place === 0 ? 0 : passOf(repeat).factsBefore[place]) + questionsBefore(block);
  }

  /** The last of `count` blocks, `step` apart, that starts at or before a row. */
  function search(first: number, count: number, step: number, row: number): number {
    let [low, high] = [0, count - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (blockStart(first + middle * step) <= row) low = middle;
      else high = middle - 1;
    }
    return first + low * step;
  }

  function sentencesOf(block: number): number[] {
    const repeat = Math.floor(block / subjects);
    const subject = passOf(repeat).subjects[block - repeat * subjects];
    const ids: number[] = [];
    for (let place = 0; place < lengthOf(subject); place++) {
      const id = index.statements.idOf(SUBJECT_OBJECT, index.firstSlotOf(subject) + place, repeat);
      ids.splice(design.permute ? below(withinStream, id, place + 1) : place, 0, id);
    }
    return ids;
  }

  return {
    shardStart: (shard) => blockStart(spreadBefore(shard, blocks, counts.shards)),
    fill(ids, firstRow) {
      let block = search(search(0, design.repeats, subjects, firstRow), subjects, 1, firstRow);
      for (let filled = 0, within = firstRow - blockStart(block); filled < ids.length; block++, within = 0) {
        const biography = sentencesOf(block);
        const firstQuestion = questionsBefore(block) - biography.length;
        for (; firstQuestion + within < questionsBefore(block + 1) && filled < ids.length; within++) {
          ids[filled++] = biography[within] ?? index.looseId(questions.at(firstQuestion + within));
        }
      }
    },
  };
}
