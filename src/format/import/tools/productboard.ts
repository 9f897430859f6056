import type { Tool } from './tool.js';

export const PRODUCTBOARD: Tool = {
  name: 'Productboard',
  audience: 'team',
  signatures: [['entity_name', 'entity_type']],
  link: /^https:\/\/[^/]*\bproductboard\.com\//,
  columns: { key: ['entity_uuid'], title: ['entity_name'], status: ['status_name'] },
  statuses: { 'New idea': 'proposed', Candidate: 'proposed', Discovery: 'proposed', Delivery: 'in-progress' },
  markup: 'html',
};
