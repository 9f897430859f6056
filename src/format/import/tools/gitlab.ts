import type { Tool } from './tool.js';

export const GITLAB: Tool = {
  name: 'GitLab',
  audience: 'team',
  signatures: [
    ['Title', 'Issue ID', 'State'],
    ['Title', 'State', 'Confidential'],
    ['Title', 'IID', 'Author Username'],
  ],
  columns: { key: ['URL', 'Issue ID', 'IID'] },
  statuses: { Closed: 'completed', Opened: 'proposed' },
};
