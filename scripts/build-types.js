// Writes the type declarations of the package's two entry points into dist. Run the build and `npm run api-types` first.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import ts from 'typescript';

cpSync('src/client/generated', 'dist/client/generated', { recursive: true });

// Each file states all of its exported types itself, so the rest of the source needs no declarations.
for (const name of ['client', 'endpoint']) {
  const fileName = `src/${name}/index.ts`;
  const { outputText, diagnostics = [] } = ts.transpileDeclaration(readFileSync(fileName, 'utf8'), {
    fileName,
  });
  for (const { messageText } of diagnostics)
    throw new Error(`${fileName}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`);
  writeFileSync(`dist/${name}/index.d.ts`, outputText);
}
