/**
 * How much the tests do. A full run, as in CI, has every test and every case. A quick run (`--mode quick`) leaves out
 * the `*.exhaustive.*` files and the tests that are marked as slow, and takes the first few cases of each property.
 */

import { it } from 'vitest';

export const IS_QUICK_RUN = process.env.TEST_EFFORT === 'quick';

/** The number of cases for a test that has many. A quick run takes a tenth, unless it is given its own number. */
export const caseCount = (full, quick = Math.ceil(full / 10)) => (IS_QUICK_RUN ? quick : full);

/** Declares a test, as `it` does, that only a full run has. It suits real training and large samples. */
export const slowIt = it.skipIf(IS_QUICK_RUN);
