import react from '@vitejs/plugin-react';
import { defineConfig, type UserConfig } from 'vite';

const page: UserConfig = {
  base: './',
  plugins: [react()],
  worker: { format: 'es' },
  server: { host: '127.0.0.1' },
  build: { outDir: 'dist/page', target: 'es2023', chunkSizeWarningLimit: 700 },
};

/** Libraries are bundled in, so the command starts quickly and the package has no dependencies to install. */
const command: UserConfig = {
  publicDir: false,
  ssr: { noExternal: true },
  build: {
    ssr: true,
    outDir: 'dist/cli',
    target: 'node20',
    rolldownOptions: {
      input: {
        tokenloom: 'src/cli/main.ts',
        library: 'src/library/index.ts',
        'packer-thread': 'src/cli/output/packer-thread.ts',
        'writer-thread': 'src/cli/output/writer-thread.ts',
      },
      output: {
        chunkFileNames: '[name]-[hash].js',
        banner: ({ name }) => (name === 'tokenloom' ? '#!/usr/bin/env node' : ''),
      },
    },
  },
};

export default defineConfig(({ mode }) => (mode === 'command' ? command : page));
