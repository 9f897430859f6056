import { defineConfig } from 'vite';

export default defineConfig({
  build: {
    outDir: '../../dist/web/portal',
    emptyOutDir: true,
    target: ['chrome100', 'firefox101', 'safari16.4'],
    lib: { entry: 'src/widget.ts', formats: ['iife'], name: 'CopperWidget', fileName: () => 'widget.js' },
  },
});
