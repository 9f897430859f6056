import type { Tool } from './tool.js';

export const FEATUREBASE: Tool = {
  name: 'Featurebase',
  audience: 'public',
  signatures: [['Title', 'Content', 'Upvote Count']],
  link: /^https:\/\/[^/]*\bfeaturebase\.app\//,
  columns: { status: ['Status', 'Post Status'] },
  // On a feedback board, "In Review" means not yet accepted.
  statuses: { 'In Review': 'proposed' },
  markup: 'html',
};
