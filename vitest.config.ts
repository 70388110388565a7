import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: { include: ['src/**/*.test.ts'], setupFiles: ['src/engine/testing/setup.ts'], testTimeout: 120_000 },
});
