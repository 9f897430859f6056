import type { Tool } from './tool.js';

export const CANNY: Tool = {
  name: 'Canny',
  audience: 'public',
  signatures: [
    ['title', 'details', 'score'],
    ['title', 'details', 'board'],
  ],
  link: /^https:\/\/[^/]*\bcanny\.io\//,
  columns: { importedVotes: ['score'] },
  // A post that has shipped is "complete".
  statuses: { closed: 'paused', 'under review': 'proposed' },
};
