import type { Tool } from './tool.js';

export const ASANA: Tool = {
  name: 'Asana',
  audience: 'team',
  signatures: [
    ['Task ID', 'Name', 'Completed At'],
    ['Task ID', 'Name', 'Section/Column'],
  ],
  columns: { key: ['Task ID'], title: ['Name'], description: ['Notes'], completed: ['Completed At'] },
  keySource: 'asana',
  completionWins: true,
};
