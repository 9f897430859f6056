import { declarationsOf } from '#dist/platform/features/declarations.js';

/** @type {<Declaration>(declarations: Record<string, Declaration>, labelOf: (each: Declaration) => unknown) => object} */
const labels = (declarations, labelOf) =>
  Object.fromEntries(Object.entries(declarations).map(([name, each]) => [name, labelOf(each)]));

/** The module in which the dashboard finds the labels that features declare. */
export function dashboardLabels() {
  const exported = {
    SCOPE_LABELS: labels(declarationsOf('permissions'), (each) => Reflect.get(each, 'scopeLabel')),
    AUDIT_ACTION_LABELS: declarationsOf('auditActions'),
    EVENT_LABELS: labels(declarationsOf('events'), ({ label }) => label),
    DEFAULT_EVENTS: Object.entries(declarationsOf('events')).flatMap(([type, { isDefault }]) =>
      isDefault ? [type] : [],
    ),
    QUOTA_LABELS: labels(declarationsOf('quotas'), ({ label }) => label),
  };
  return [
    '// Generated from the *.feature.ts files by `npm run generate`.',
    ...Object.entries(exported).map(
      ([name, value]) => `export const ${name} = ${JSON.stringify(value, null, 2)};`,
    ),
  ].join('\n\n');
}
