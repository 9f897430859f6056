import type { Tool } from './tool.js';

/** Jira writes its header in the user's language. */
export const SECURITY_LEVEL_NAMES = [
  'Security Level',
  'Sicherheitsstufe',
  'Niveau de sécurité',
  'Nivel de seguridad',
  'Nível de segurança',
  'Livello di sicurezza',
  'Уровень безопасности',
  'セキュリティレベル',
];

export const JIRA: Tool = {
  name: 'Jira',
  audience: 'team',
  signatures: [
    ['Summary', 'Issue key'],
    ['Summary', 'Issue Type', 'Status'],
  ],
  columns: {
    title: ['Summary'],
    key: ['Issue key', 'Key'],
    completed: ['Resolved'],
  },
  keySource: 'jira',
  // An issue that was closed without being done has a resolution that says so.
  statuses: { Closed: 'completed', 'Selected for Development': 'proposed', Reopened: 'proposed' },
  markup: 'jira',
  hasShortYears: true,
  // Any level limits who may see the issue.
  cells: { 'Security Level': (level) => String(level !== '' && level !== 'None') },
};
