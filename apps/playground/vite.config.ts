/** Builds the site into dist/playground. Its URLs are relative, so any static host can serve it from any path. */
import { defineConfig } from 'vite';
import { licenceNotices } from './licences.ts';

const notices = licenceNotices('licences.txt');

export default defineConfig({
  base: './',
  plugins: [notices.collect(), notices.write],
  // As `momentforge playground` sends them, so that threads can share memory.
  server: { headers: { 'cross-origin-opener-policy': 'same-origin', 'cross-origin-embedder-policy': 'require-corp' } },
  worker: {
    format: 'es',
    plugins: () => [notices.collect()],
    // wabt names it, but asks for it only in Node.
    rolldownOptions: { external: ['fs'] },
  },
  build: {
    outDir: '../../dist/playground',
    emptyOutDir: true,
    target: 'es2023',
    // Building the worker counts as a slow plugin.
    rolldownOptions: { checks: { bundlerTimings: false } },
    reportCompressedSize: false,
    // In kB. The worker holds the whole derivation, and has no use for a part of it.
    chunkSizeWarningLimit: 1000,
  },
});
