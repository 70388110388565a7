import { toLanes } from '../batch';
import { blockFloats, flopsPerToken, stepBytes } from '../cost';
import { countIn } from '../shape';
import { CONTINUATION_TOKENS, PROMPT_TOKENS } from './continuation';
import { codeCount, discriminatorLayoutOf, type FreeShape, latentLayoutOf } from './shape';

/** The number of blocks beyond the plain model's. */
const blocksOf = (shape: FreeShape): number =>
  Object.keys(latentLayoutOf(shape)).filter((name) => name.endsWith('.q_proj.weight')).length;

/**
 * The Free Transformer's counterpart of `flopsPerToken`. An adversary has the model write a token at a time, and reads
 * both kinds of row.
 */
export function freeFlopsPerToken(shape: FreeShape, hasAdversary: boolean, length: number, scoredShare = 1): number {
  const plain = flopsPerToken(shape, length, scoredShare);
  const own = plain + 6 * countIn(latentLayoutOf(shape)) + 12 * blocksOf(shape) * shape.width * toLanes(length);
  if (!hasAdversary) return own;
  const readShare = scoredShare < 1 ? 1 : Math.min(1, (PROMPT_TOKENS + CONTINUATION_TOKENS) / length);
  const written = Math.min(CONTINUATION_TOKENS, scoredShare * Math.max(length / 2, length - PROMPT_TOKENS));
  return own + readShare * (plain * (1 + written / 3) + 3 * 6 * countIn(discriminatorLayoutOf(shape)));
}

/**
 * The Free Transformer's counterpart of `stepBytes`. An adversary's work is done apart from the step's, and takes about
 * two more blocks.
 */
export function freeStepBytes(
  shape: FreeShape,
  hasAdversary: boolean,
  rows: number,
  length: number,
  scoredShare = 1,
): number {
  const { bits, width, levels, injection, vocabSize } = shape;
  const blocks = blocksOf(shape) + (hasAdversary ? 2 : 0);
  const ofLatent =
    5 * codeCount(shape) + 12 * bits + 2 * toLanes(length) + 12 * width * (injection === 'multi_level' ? levels : 1);
  const ofPosition = blocks * blockFloats(shape, length) + ofLatent + (hasAdversary ? 4 * vocabSize * scoredShare : 0);
  const parameters = countIn(latentLayoutOf(shape)) + (hasAdversary ? countIn(discriminatorLayoutOf(shape)) : 0);
  const floats = rows * toLanes(length) * ofPosition + 4 * rows * rows * (bits + 2) + 6 * parameters;
  return stepBytes(shape, rows, length, scoredShare) + 4 * floats;
}
