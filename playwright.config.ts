import { availableParallelism } from 'node:os';
import { defineConfig } from '@playwright/test';
import { findChromium, QUIET_FLAGS } from './e2e/chromium';

const EXHAUSTIVE = '*.exhaustive.spec.ts';
const MAX_WORKERS = 4;

export default defineConfig({
  testDir: 'e2e',
  projects: [
    { name: 'quick', testMatch: '*.spec.ts', testIgnore: EXHAUSTIVE },
    { name: 'exhaustive', testMatch: EXHAUSTIVE },
  ],
  // Tests share nothing, so a long file need not keep one worker busy while the others are idle.
  fullyParallel: true,
  workers: Math.min(MAX_WORKERS, availableParallelism()),
  timeout: 120_000,
  expect: { timeout: 30_000 },
  forbidOnly: true,
  reporter: 'list',
  use: {
    actionTimeout: 30_000,
    // The offline cache would hide requests from tests that watch or change them. Its own tests allow it.
    serviceWorkers: 'block',
    permissions: ['clipboard-read', 'clipboard-write'],
    viewport: { width: 1440, height: 900 },
    launchOptions: { executablePath: findChromium(), args: QUIET_FLAGS },
  },
});
