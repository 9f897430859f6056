import { defineEvent, defineFeature } from '../platform/features/feature.js';
import { ERASED_WITH_TEAM } from '../platform/features/table.js';

/** SQL for about how many bytes the run `exported` has. A warning with its examples takes about 2 KB. */
export const RUN_SIZE = `coalesce((
  SELECT 2000 * jsonb_array_length(warnings) FROM sync_reports report WHERE (report.team_id, report.id) = (exported.team_id, report_id)
), 0)`;

const FROM_REPORT = { table: 'sync_reports', by: 'report_id', inTeam: true };

export default defineFeature({
  dependsOn: ['integrations', 'snapshots', 'roadmap', 'blog', 'sites'],
  permissions: {
    'sync:read': { minRole: 'viewer', scopeLabel: 'Read runs and warnings' },
    'sync:write': { minRole: 'editor', scopeLabel: 'Start syncs' },
  },
  auditActions: {
    'sync.requested': 'Started a sync',
    'sync.removal_confirmed': 'Confirmed a removal of items',
  },
  events: {
    'sync.failing': defineEvent<{ error: { code: string; message: string } }>({
      label: 'Sync failing',
      needs: ['sync:read'],
      isDefault: true,
      chatLine: ({ error }) => `Syncing fails. ${error.message}`,
    }),
    'sync.recovered': defineEvent<{ failures: number }>({
      label: 'Sync recovered',
      needs: ['sync:read'],
      isDefault: true,
      chatLine: () => 'Syncing works again',
    }),
    'warning.opened': defineEvent<{ warning: { severity: string; message: string } }>({
      label: 'Warning opened',
      needs: ['sync:read'],
      isDefault: true,
      chatLine: ({ warning }) => `New ${warning.severity}: ${warning.message}`,
    }),
  },
  rateLimits: {
    syncsByTeam: {
      max: 'COPPER_SYNCS_PER_MINUTE',
      windowMinutes: 1,
      sharedAs: 'sync',
      per: 'team',
      message: 'Too many syncs and tests for this team. The schedule is not affected.',
    },
  },
  tables: {
    sync_runs: {
      primaryKey: ['team_id', 'site_id', 'id'],
      export: {
        list: 'syncRuns',
        columns: [
          'id',
          'site_id',
          'trigger',
          'status',
          'changed',
          'error_code',
          'error_message',
          { name: 'modules', from: FROM_REPORT },
          { name: 'warnings', from: FROM_REPORT, convert: (warnings) => warnings ?? [] },
          'started_at',
          'duration_ms',
        ],
        size: RUN_SIZE,
      },
      erasure: ERASED_WITH_TEAM,
    },
    sync_reports: {
      primaryKey: ['team_id', 'id'],
      export: { omitted: 'Each run is exported with its report.' },
      erasure: ERASED_WITH_TEAM,
    },
    open_warnings: {
      primaryKey: ['team_id', 'id'],
      export: {
        list: 'warnings',
        columns: ['id', 'site_id', 'module', 'severity', 'code', 'detail', 'first_seen_at'],
      },
      erasure: ERASED_WITH_TEAM,
    },
  },
});
