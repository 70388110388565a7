import { defineConfig } from 'vitest/config';
import { kernelConstants } from './build/kernels.ts';

const EXHAUSTIVE = 'src/**/*.exhaustive.test.ts';

export default defineConfig({
  define: await kernelConstants(),
  test: {
    setupFiles: ['src/engine/testing/setup.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // The default leaves a core free, which is half of a small machine.
    maxWorkers: '100%',
    projects: [
      { extends: true, test: { name: 'quick', include: ['src/**/*.test.ts'], exclude: [EXHAUSTIVE] } },
      { extends: true, test: { name: 'exhaustive', include: [EXHAUSTIVE] } },
    ],
  },
});
