import { createHash } from 'node:crypto';
import react from '@vitejs/plugin-react';
import { defineConfig, type Plugin, type UserConfig } from 'vite';
import { VitePWA } from 'vite-plugin-pwa';
import { kernelConstants } from './build/kernels.ts';
import { FRAME_SCRIPT } from './src/worker/sandbox-frame.ts';

/** The page may contact no other origin. The frame that runs custom code inherits this, hence its hash and `blob:`. */
const POLICY = [
  "default-src 'self'",
  `script-src 'self' 'wasm-unsafe-eval' 'sha256-${createHash('sha256').update(FRAME_SCRIPT).digest('base64')}'`,
  "worker-src 'self' blob:",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data:",
  "object-src 'none'",
  "base-uri 'none'",
  "form-action 'none'",
].join('; ');

/** Only in a build: the development server needs inline scripts. */
const securityPolicy: Plugin = {
  name: 'security-policy',
  apply: 'build',
  transformIndexHtml: (html) =>
    html.replace('<title>', `<meta http-equiv="Content-Security-Policy" content="${POLICY}" />\n    <title>`),
};

const offline = VitePWA({
  manifest: false,
  injectRegister: false,
  strategies: 'injectManifest',
  srcDir: 'src/worker',
  filename: 'sw.ts',
  injectManifest: { globPatterns: ['**/*.{html,js,css,svg,png,json,woff2}'], rollupFormat: 'iife' },
  integration: {
    // The service worker has a build of its own, which `--logLevel` does not reach.
    configureCustomSWViteBuild(config) {
      config.logLevel = 'warn';
    },
  },
});

/** A lazy chunk must not import from a worker's entry file, which WebKit would then run a second time. */
const workerModules = {
  name: 'modules',
  tags: ['$initial' as const],
  test: (id: string) => !id.endsWith('.worker.ts'),
};

const page: UserConfig = {
  base: './',
  plugins: [react(), securityPolicy, offline],
  worker: { format: 'es', rolldownOptions: { output: { codeSplitting: { groups: [workerModules] } } } },
  server: { host: '127.0.0.1' },
  build: { outDir: 'dist/page', target: 'es2023', chunkSizeWarningLimit: 700, assetsInlineLimit: 0 },
};

/**
 * Libraries are bundled in and minified, so the command starts quickly and the package has no dependencies to install.
 * Its chunks are CommonJS, because `src/cli/launch/chunks.ts` can start only scripts from compiled code.
 */
const command: UserConfig = {
  publicDir: false,
  ssr: { noExternal: true },
  build: {
    ssr: true,
    minify: true,
    outDir: 'dist/cli',
    target: 'node20',
    rolldownOptions: {
      input: { main: 'src/cli/main.ts', program: 'src/cli/program.ts', thread: 'src/cli/threads/thread.ts' },
      output: {
        format: 'cjs',
        dynamicImportInCjs: false,
        entryFileNames: '[name].cjs',
        chunkFileNames: '[name]-[hash].cjs',
      },
    },
  },
};

/** The small module that Node starts, on the command's main thread and on its others. */
const launcher: UserConfig = {
  publicDir: false,
  build: {
    ssr: true,
    outDir: 'dist/cli',
    emptyOutDir: false,
    target: 'node20',
    rolldownOptions: { input: { tokenloom: 'src/cli/launch/launcher.ts' }, output: { banner: '#!/usr/bin/env node' } },
  },
};

/**
 * One build for Node and for browsers, so it shares no chunk with the command, whose chunks import Node's modules. Its
 * entry is beside the command's, where programs that import it by its path find it, so it is built after the command.
 */
const library: UserConfig = {
  publicDir: false,
  build: {
    outDir: 'dist/cli',
    emptyOutDir: false,
    target: 'es2023',
    lib: { entry: 'src/library/index.ts', formats: ['es'], fileName: 'library' },
    rolldownOptions: { output: { chunkFileNames: 'library/[name]-[hash].js' } },
  },
};

const BUILDS: Record<string, UserConfig> = { command, launcher, library };

export default defineConfig(async ({ mode }) => ({
  ...(BUILDS[mode] ?? page),
  define: await kernelConstants(),
}));
