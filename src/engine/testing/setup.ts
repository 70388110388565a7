import fc from 'fast-check';
import { caseCount } from './effort';

// Property tests are seeded, so that a failure repeats. PROPERTY_SEED explores other cases.
fc.configureGlobal({ seed: Number(process.env.PROPERTY_SEED ?? 1), numRuns: caseCount(100) });
