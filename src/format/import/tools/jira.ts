import type { Tool } from './tool.js';

export const JIRA: Tool = {
  name: 'Jira',
  signatures: [
    ['Summary', 'Issue key'],
    ['Summary', 'Issue Type', 'Status'],
  ],
  columns: {
    title: ['Summary'],
    key: ['Issue key', 'Key'],
    completed: ['Resolved'],
    private: ['Security Level'],
  },
  keySource: 'jira',
  // An issue that was closed without being done has a resolution that says so.
  statuses: { Closed: 'completed', 'Selected for Development': 'proposed', Reopened: 'proposed' },
  markup: 'jira',
  hasShortYears: true,
  // Any level limits who may see the issue.
  cells: { 'Security Level': (level) => String(level !== '' && level !== 'None') },
};
