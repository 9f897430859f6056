import { useQuery } from '@tanstack/react-query';
import { Link } from 'wouter';
import { api, call, T, type Schemas, type Site } from '../api/client';
import { useTeam } from '../shell/team';
import type { Tone } from '../ui/badges';
import { dayFromToday, number, pluralize } from '../ui/format';
import { Panel } from '../ui/layout';
import { QueryResult } from '../ui/states';

type WaitingType = Schemas['WaitingDto']['type'];

/** For each type: its noun, the rest of its sentence, its tone, and the list that shows it. */
const WAITING: Record<WaitingType, [noun: string, state: string, tone: Tone, path: string]> = {
  unconfirmed_removals: ['synced item', 'removed because the site sent none', 'bad', '/sync?'],
  paused_channels: ['message channel', 'unable to send', 'bad', '/messages/channels?'],
  overdue_tickets: ['ticket', 'past a due time', 'bad', '/inbox/feedback?overdue=true&'],
  overdue_items: ['item', 'past the target date', 'bad', '/planning?view=table&sort=targetDate&due=overdue&'],
  regressed_issues: ['error', 'back after a fix', 'bad', '/analytics/issues?status=regressed&'],
  unanswered_feedback: [
    'feedback thread',
    'waiting for a reply',
    'warn',
    '/inbox/feedback?status=new,waiting_for_agent&',
  ],
  pending_ideas: ['idea', 'waiting for approval', 'warn', '/ideas?status=pending&'],
  pending_comments: ['comment', 'waiting for approval', 'warn', '/ideas/comments?status=pending&'],
  items_due_soon: ['item', 'due within a week', 'info', '/planning?view=table&sort=targetDate&due=week&'],
  draft_entries: ['changelog draft', 'not yet published', 'info', '/changelog?status=draft&'],
  open_issues: ['open error', 'not on the roadmap', 'info', '/analytics/issues?status=open&'],
};

const LISTED_SITES = 5;
const SUSPENDED = 'suspended until you confirm';

interface AttentionRow {
  tone: Tone;
  text: string;
  path: string;
  sites: Array<{ siteId: string; count?: number }>;
  siteCount: number;
}

function syncRow(sites: Site[], tone: Tone, state: string): AttentionRow[] {
  const affected = sites.map(({ id }) => ({ siteId: id }));
  const text = `${pluralize(affected.length, 'site')} ${state}`;
  return affected.length === 0
    ? []
    : [{ tone, text, path: '/sync?', sites: affected.slice(0, LISTED_SITES), siteCount: affected.length }];
}

const teamRow = (count: number, noun: string, state: string, path: string): AttentionRow[] =>
  count === 0
    ? []
    : [
        {
          tone: 'bad',
          text: `${pluralize(count, noun)} ${state}`,
          path,
          sites: [],
          siteCount: 0,
        },
      ];

export function Attention() {
  const { team, sites, findSite } = useTeam();
  const query = { today: dayFromToday(0) };
  const attention = useQuery({
    queryKey: [team, 'attention', query],
    queryFn: () => call(api.GET(`${T}/attention`, { params: { path: { team }, query } })),
    refetchInterval: 60_000,
  });
  const failing = sites.filter(({ health }) => health === 'failing');
  const warned = sites.filter(({ health }) => health === 'warnings');
  return (
    <Panel title="Needs attention today">
      <QueryResult query={attention}>
        {({ waiting, suspendedMembers, suspendedWebhooks, failingWebhooks }) => {
          const rows: AttentionRow[] = [
            ...teamRow(suspendedMembers, 'member', SUSPENDED, '/settings/members'),
            ...teamRow(suspendedWebhooks, 'webhook', SUSPENDED, '/settings/webhooks'),
            ...teamRow(failingWebhooks, 'webhook', 'failing', '/settings/webhooks'),
            ...syncRow(failing, 'bad', 'failing to sync'),
            ...syncRow(
              warned.filter(({ stale }) => stale),
              'warn',
              'with stale data',
            ),
            ...waiting.map(({ type, count, ...where }) => {
              const [noun, state, tone, path] = WAITING[type];
              return { tone, path, text: `${pluralize(count, noun)} ${state}`, ...where };
            }),
            ...syncRow(
              warned.filter(({ stale }) => !stale),
              'info',
              'with sync warnings',
            ),
          ];
          if (rows.length === 0)
            return <p className="muted">Nothing is overdue, failing or waiting for the team.</p>;
          return (
            <ul className="feed attention">
              {rows.map(({ tone, text, path, sites: listed, siteCount }) => (
                <li key={text} className={tone}>
                  <strong>{text}</strong>
                  <span className="row">
                    {siteCount === 0 && <Link href={path}>Review</Link>}
                    {listed.map(({ siteId, count }) => (
                      <Link key={siteId} href={`${path}site=${findSite(siteId)?.slug}`}>
                        {findSite(siteId)?.name}
                        {siteCount > 1 && count && ` (${number(count)})`}
                      </Link>
                    ))}
                    {siteCount > listed.length && (
                      <span className="muted">and {number(siteCount - listed.length)} more</span>
                    )}
                  </span>
                </li>
              ))}
            </ul>
          );
        }}
      </QueryResult>
    </Panel>
  );
}
