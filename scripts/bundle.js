import { dirname, relative, resolve, sep } from 'node:path';
import { rollup } from 'rollup';

/**
 * Joins the command's own modules into a few files, because Node needs a quarter of a second just to find and open a
 * thousand small ones. Dependencies are not included. The single files stay, for worker threads, exports and tests.
 */
export async function bundleCommand() {
  const bundle = await rollup({
    input: 'dist/main.js',
    external: (id) => !id.startsWith('.') && !id.startsWith(resolve('dist')),
    treeshake: false,
    plugins: [
      {
        name: 'original-import-meta-url',
        // Code finds its worker tasks and the package's files from where its own file is.
        resolveImportMeta(property, { moduleId, chunkId }) {
          if (property !== 'url') return null;
          const path = relative(dirname(resolve('dist', chunkId)), moduleId).replaceAll(sep, '/');
          return `new URL(${JSON.stringify(path)}, import.meta.url).href`;
        },
      },
      {
        name: 'latin1-source',
        // V8 keeps each file's text, with two bytes for every character if even one needs them.
        renderChunk: (code) =>
          code.replace(/[^\0-\xff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`),
      },
    ],
    // TypeScript's helper for decorators refers to `this` at the top of a module, where it is undefined.
    onwarn: (warning, warn) => (warning.code === 'THIS_IS_UNDEFINED' ? undefined : warn(warning)),
  });
  await bundle.write({
    dir: 'dist',
    chunkFileNames: 'chunks/[name].js',
    // Otherwise main.js would load dependencies before it has checked the version of Node.
    hoistTransitiveImports: false,
  });
  await bundle.close();
}
