/** A generator of independent random tokens. */
import { log } from '../../random/portable-math';
import { declareGenerator, distributionOf } from '../generator';

export const random = declareGenerator({
  name: 'random',
  summary: 'Independent tokens, with nothing to learn but their frequencies.',
  settings: {},
  hasIndependentTokens: true,
  baselines(design) {
    const distribution = distributionOf(design);
    let entropy = design.vocab_distribution === 'uniform' ? log(design.vocab_size) : 0;
    for (let token = 0; design.vocab_distribution === 'zipf' && token < design.vocab_size; token++) {
      entropy -= distribution.probability(token) * log(distribution.probability(token));
    }
    return { chanceAccuracy: distribution.probability(0), guess: 'a commonest token', lowestLoss: entropy };
  },
  create(design) {
    const distribution = distributionOf(design);
    return ({ tokens, length, random }) => random.fill(tokens, 0, length, distribution);
  },
});
