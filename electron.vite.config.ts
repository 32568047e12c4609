import react from '@vitejs/plugin-react';
import { defineConfig } from 'electron-vite';

// The targets are those of the oldest Electron that we run on.
export default defineConfig({
  main: { build: { target: 'node20' } },
  preload: {
    // A sandboxed preload script cannot be an ES module.
    build: { target: 'node20', lib: { entry: 'src/main/preload.ts', formats: ['cjs'] } },
  },
  renderer: {
    plugins: [react()],
    build: {
      target: 'chrome130',
      minify: true,
      assetsInlineLimit: 0,
      reportCompressedSize: false,
      // What the first screen needs comes as one file.
      rolldownOptions: { output: { codeSplitting: { groups: [{ name: 'start', tags: ['$initial'] }] } } },
    },
  },
});
