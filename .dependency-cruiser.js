/** The features that a feature may import. All may import `platform` and `format`. */
const MAY_IMPORT = {
  alerts: ['sync', 'webhooks'],
  'api-keys': ['teams'],
  audit: ['sites', 'teams'],
  auth: ['teams', 'api-keys'],
  blog: ['sites'],
  integrations: ['sites'],
  portal: ['roadmap', 'sites', 'teams'],
  roadmap: ['sites'],
  sync: ['integrations', 'snapshots', 'roadmap', 'blog', 'sites'],
  teams: ['snapshots'],
};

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
