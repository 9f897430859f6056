import type { Tool } from './tool.js';

export const LINEAR: Tool = {
  name: 'Linear',
  audience: 'team',
  signatures: [
    ['ID', 'Team', 'Title', 'Status', 'Canceled'],
    ['ID', 'Title', 'Cycle Number'],
    ['ID', 'Team', 'Title', 'Status', 'Estimate', 'Priority'],
  ],
  columns: { key: ['ID'], started: ['Started'], completed: ['Completed'], canceled: ['Canceled'] },
  keySource: 'linear',
  statuses: { Triage: 'proposed' },
};
