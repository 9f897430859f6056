import { defineConfig } from 'vite';

/** A build makes one script, which its mode names. That of the widget comes first, and empties the folder. */
export default defineConfig(({ mode }) => {
  const name = mode === 'production' ? 'widget' : mode;
  return {
    build: {
      outDir: '../../dist/web/portal',
      emptyOutDir: name === 'widget',
      target: ['chrome100', 'firefox101', 'safari16.4'],
      lib: { entry: `src/${name}.ts`, formats: ['iife'], name: 'CopperWidget', fileName: () => `${name}.js` },
    },
  };
});
