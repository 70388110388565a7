import { defineGenerator, distributionOf } from '../generator';

export const random = defineGenerator({
  name: 'random',
  summary: 'Independent tokens, with nothing to learn but their frequencies.',
  settings: {},
  create(design) {
    const distribution = distributionOf(design);
    return ({ tokens, length, random }) => random.fill(tokens, 0, length, distribution);
  },
});
