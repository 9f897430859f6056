import type { ActivitySource } from '../people/activity/activity.store.js';
import type { SiteRef } from '../platform/access/scope.js';
import type { Tx } from '../platform/database/database.js';
import { whereSite } from '../platform/database/sql.js';

/** Whoever writes to a thread takes this lock, so that no message slips in after the thread is closed. */
export async function lockThread(tx: Tx, site: SiteRef, id: string): Promise<void> {
  await tx.$executeRaw`SELECT 1 FROM feedback WHERE ${whereSite(site)} AND id = ${id}::uuid FOR NO KEY UPDATE`;
}

interface ThreadVersion {
  id: string;
  version: number;
  /** Whether the thread's portal is enabled. */
  enabled: boolean;
}

/** The versions of threads of any number of teams, in one statement. */
export function findThreadVersions(
  db: Tx,
  threads: Array<{ teamId: string; id: string }>,
): Promise<ThreadVersion[]> {
  const teamIds = threads.map(({ teamId }) => teamId);
  const ids = threads.map(({ id }) => id);
  return db.$queryRaw<ThreadVersion[]>`
    SELECT id, feedback.version, enabled FROM feedback JOIN portals USING (team_id, site_id)
    WHERE (team_id, id) IN (SELECT team, thread FROM unnest(${teamIds}::uuid[], ${ids}::uuid[]) AS wanted(team, thread))`;
}

/** Anyone can send a link that ties a stranger's chat to their own person, so no browser may read what a chat has written. */
const NOT_IN_CHAT = 'device_id IS NULL';

const MESSAGES = {
  whereOwn: NOT_IN_CHAT,
  from: 'feedback thread JOIN feedback_messages message ON (message.team_id, message.feedback_id) = (thread.team_id, thread.id)',
  columns: {
    id: 'message.id',
    title: 'title',
    text: 'message.message',
    feedbackId: 'thread.id',
    createdAt: 'message.created_at',
  },
};

export const FEEDBACK_ACTIVITY: ActivitySource[] = [
  {
    type: 'feedback',
    permission: 'feedback:read',
    from: 'feedback',
    whereOwn: NOT_IN_CHAT,
    columns: {
      id: 'id',
      title: 'title',
      text: 'description',
      details:
        "jsonb_build_object('status', status, 'category', category, 'email', email, 'pageUrl', page_url, 'browserInfo', browser_info)",
      feedbackId: 'id',
      createdAt: 'created_at',
    },
  },
  {
    ...MESSAGES,
    type: 'message',
    permission: 'feedback:read',
    where: 'actor_type IS NULL AND deleted_at IS NULL',
  },
  {
    ...MESSAGES,
    type: 'reply',
    permission: 'feedback:read',
    where: 'actor_type IS NOT NULL AND visible_to_visitor AND deleted_at IS NULL',
  },
];
