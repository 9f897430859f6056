import type { Schemas } from '../api/client';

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
