/** The largest values that a design of sequences may have. */

export const SEQUENCE_LIMITS = {
  vocabulary: 2_000_000,
  length: 1_000_000,
  rows: 1_000_000_000,
  shards: 10_000,
  stages: 32,
  /** The limit on named tests, and on the parts of a training mix. */
  parts: 32,
  steps: 1_000_000_000,
  codeLength: 100_000,
} as const;
