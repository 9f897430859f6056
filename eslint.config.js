import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import typescript from 'typescript-eslint';

const EVERYWHERE = [
  {
    selector: 'VariableDeclarator[id.type="ArrayPattern"][init.type="ArrayExpression"]',
    message: 'Declare one variable a line.',
  },
];
const IN_SOURCE = [
  ...EVERYWHERE,
  { selector: 'Identifier[name=/RawUnsafe$/]', message: 'Use the tagged form, which binds its values.' },
  {
    selector:
      'TemplateElement[value.raw=/json_populate_record|(?:SELECT|RETURNING)\\s+\\*|\\w\\.\\*(?:,|\\s)/]',
    message:
      'Name the columns, so that a change to the table cannot silently change what this statement does.',
  },
];
const RAW_SQL = [
  'Identifier[name=/^\\$(?:query|execute)Raw$|^query(?:Direct|Prepared)$/]',
  'TaggedTemplateExpression[tag.name="sql"]',
  'MemberExpression[object.name="Prisma"][property.name=/^(?:raw|sql)$/]',
  'CallExpression[callee.property.name="query"]',
].map((selector) => ({ selector, message: "Raw SQL belongs in a feature's *.store.ts." }));

export default defineConfig(
  globalIgnores(['dist', 'coverage', 'src/platform/*/generated', 'src/client/generated']),
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: 'error',
      'one-var': ['error', 'never'],
      'no-restricted-syntax': ['error', ...EVERYWHERE],
      // Prettier's own layout of chained calls trips it.
      'no-unexpected-multiline': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
    },
  },
  {
    files: ['src/**/*.{ts,tsx}', 'web/*/src/**/*.{ts,tsx}'],
    ignores: ['**/*.spec.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/no-non-null-assertion': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
      'no-restricted-syntax': ['error', ...IN_SOURCE],
    },
  },
  {
    files: ['src/**/*.{ts,tsx}'],
    // platform/database holds the migrator, and the pieces that stores build their statements from.
    ignores: ['**/*.store.ts', '**/*.spec.ts', 'src/platform/database/**'],
    rules: { 'no-restricted-syntax': ['error', ...IN_SOURCE, ...RAW_SQL] },
  },
  {
    files: ['src/**'],
    // Preact's types declare the browser's globals, so the compiler would let a stray `name` or `status` pass.
    rules: {
      'no-restricted-globals': [
        'error',
        ...Object.keys(globals.browser).filter((name) => !(name in globals.node)),
      ],
    },
  },
  {
    files: ['web/*/src/**/*.{ts,tsx}'],
    plugins: { 'react-hooks': reactHooks },
    rules: { 'react-hooks/rules-of-hooks': 'error', 'react-hooks/exhaustive-deps': 'error' },
  },
);
