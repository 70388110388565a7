import { availableParallelism } from 'node:os';
import { defineConfig } from '@playwright/test';
import { findChromium, QUIET_FLAGS } from './e2e/chromium';

/** The quick set leaves out the `*.exhaustive.spec.ts` files, and single tests that are tagged `@slow`. */
const EXHAUSTIVE = /\.exhaustive\.spec\.ts|@slow/;
const MAX_WORKERS = 4;

export default defineConfig({
  testDir: 'e2e',
  testMatch: '*.spec.ts',
  projects: [
    { name: 'quick', grepInvert: EXHAUSTIVE },
    { name: 'exhaustive', grep: EXHAUSTIVE },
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
