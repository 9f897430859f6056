import { MIB } from '../format/limits.js';
import { defineFeature } from '../platform/features/feature.js';
import { ERASED_WITH_TEAM } from '../platform/features/table.js';

export default defineFeature({
  dependsOn: ['people', 'sites'],
  permissions: {
    'uploads:read': { minRole: 'viewer', scopeLabel: 'Read uploads' },
    'uploads:write': { minRole: 'editor', scopeLabel: 'Add and delete uploads' },
  },
  auditActions: { 'upload.created': 'Uploaded an image', 'upload.deleted': 'Deleted an image' },
  quotas: {
    uploadMib: {
      label: 'MiB of uploads',
      noun: 'MiB of uploads',
      setting: 'COPPER_QUOTA_UPLOAD_MIB',
      default: 500,
      count: async (tx, teamId) => {
        const { _sum } = await tx.upload.aggregate({ where: { teamId }, _sum: { size: true } });
        return Math.floor((_sum.size ?? 0) / MIB);
      },
    },
  },
  tables: {
    uploads: {
      primaryKey: ['team_id', 'id'],
      export: {
        list: 'uploads',
        columns: [
          'id',
          'site_id',
          'person_id',
          'name',
          'media_type',
          'size',
          'feedback_id',
          'message_id',
          'idea_id',
          'comment_id',
          'submission_id',
          'event_attachment_id',
          'created_at',
          { name: 'content_base64', column: "translate(encode(content, 'base64'), E'\\n', '')" },
        ],
        size: 'size',
      },
      erasure: ERASED_WITH_TEAM,
      person: {},
    },
  },
});
