import { FEATURES } from './dist/platform/features/declarations.js';

/** For each top-level folder, the others that its features declare in `dependsOn`. */
const MAY_IMPORT = {};
for (const [path, { dependsOn = [] }] of Object.entries(FEATURES))
  (MAY_IMPORT[path.split('/')[0]] ??= []).push(...dependsOn);

const onlyImports = (name, from, allowed) => ({
  name,
  severity: 'error',
  from,
  to: { path: '^src/', pathNot: `^src/(?:${allowed.join('|')})/` },
});

export default {
  forbidden: [
    { name: 'no-cycles', severity: 'error', from: {}, to: { circular: true } },
    { name: 'no-unresolved', severity: 'error', from: {}, to: { couldNotResolve: true } },
    {
      name: 'no-dev-dependencies',
      severity: 'error',
      from: {},
      to: { dependencyTypes: ['npm-dev', 'npm-no-pkg'], pathNot: '@types/' },
    },
    {
      name: 'format-is-pure',
      severity: 'error',
      from: { path: '^src/format/' },
      to: { path: '^node_modules/(?:@nestjs|@prisma|pg)/|^(?:fs|net|https?|child_process)(?:/|$)' },
    },
    {
      name: 'one-outbound-client',
      severity: 'error',
      from: { pathNot: '^src/platform/(?:outbound|http)/' },
      to: { path: '^https?$', dependencyTypesNot: ['type-only'] },
    },
    {
      // The command line loads every declaration before it knows whether it needs the server.
      name: 'declarations-load-quickly',
      severity: 'error',
      from: { path: '\\.feature\\.ts$' },
      to: {
        path: '^node_modules/|\\.(?:service|module|controller|dto)\\.ts$',
        dependencyTypesNot: ['type-only'],
      },
    },
    onlyImports('format-imports-nothing', { path: '^src/format/' }, ['format']),
    onlyImports(
      'imports-point-down',
      { path: '^src/([^/]+)/', pathNot: `^src/(?:cli|${Object.keys(MAY_IMPORT).join('|')})/` },
      ['$1', 'platform', 'format'],
    ),
    ...Object.entries(MAY_IMPORT).map(([feature, others]) =>
      onlyImports(`${feature}-imports-point-down`, { path: `^src/${feature}/` }, [
        feature,
        'platform',
        'format',
        ...others,
      ]),
    ),
  ],
  options: {
    exclude: ['\\.spec\\.ts$', '/generated/'],
    doNotFollow: ['node_modules'],
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'node', 'default'] },
  },
};
