import type { Tool } from './tool.js';

export const FIDER: Tool = {
  name: 'Fider',
  audience: 'public',
  signatures: [['number', 'title', 'votes_count']],
  columns: { key: ['number'], importedVotes: ['votes_count'] },
};
