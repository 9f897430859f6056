import { useQuery } from '@tanstack/react-query';
import { api, call, type Schemas, T } from '../api/client';
import { readAll } from '../api/queries';
import { useTeam } from '../shell/team';

export type Feedback = Schemas['FeedbackDto'];

export interface ThreadProps {
  path: { team: string; site: string; id: string };
  thread: Schemas['ThreadDto'];
}

export const SOURCE_NAMES: Record<Feedback['source'], string> = {
  portal: 'Portal',
  api: 'API',
  form: 'Form',
  telegram: 'Telegram',
  max: 'Max',
  app: 'App',
};

export const CATEGORY_NAMES = { bug: 'Bug', feature: 'Idea', general: 'General' };

export const FEEDBACK_STATUS_NAMES: Record<Feedback['status'], string> = {
  new: 'New',
  waiting_for_agent: 'Needs a reply',
  waiting_for_customer: 'Answered',
  resolved: 'Resolved',
  closed: 'Closed',
};

export const isOpen = (status: Feedback['status']): boolean => status !== 'resolved' && status !== 'closed';

/** By user id. */
export function useMemberNames(): Record<string, string> {
  const { team } = useTeam();
  const { data = [] } = useQuery({
    queryKey: [team, 'member names'],
    queryFn: () =>
      readAll((cursor) =>
        call(api.GET(`${T}/members`, { params: { path: { team }, query: { cursor, limit: 200 } } })),
      ),
  });
  return Object.fromEntries(data.map(({ id, name, email }) => [id, name ?? email]));
}
