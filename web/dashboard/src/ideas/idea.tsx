import type { Schemas } from '../api/client';
import { useTeam } from '../shell/team';
import { Badge } from '../ui/badges';
import { Search } from '../ui/filters';

export type Idea = Schemas['IdeaDto'];

export const IDEA_STATUS_NAMES: Record<Idea['status'], string> = {
  pending: 'Needs approval',
  open: 'Open',
  declined: 'Declined',
  spam: 'Spam',
  merged: 'Merged',
};

export const statusNameOf = ({ status, isPublic }: Idea): string =>
  status === 'declined' && !isPublic ? 'Declined, not public' : IDEA_STATUS_NAMES[status];

export function IdeaBadge({ idea }: { idea: Idea }) {
  const { status } = idea;
  return (
    status !== 'open' && (
      <Badge tone={status === 'pending' ? 'warn' : status === 'spam' ? 'bad' : 'plain'}>
        {statusNameOf(idea)}
      </Badge>
    )
  );
}

/** Sorts a list by the sum of one of its voters' properties. */
export function VoterPropertyFilter({
  value,
  onChange,
}: {
  value: string | undefined;
  onChange: (value: string) => void;
}) {
  return (
    useTeam().can('people:read') && (
      <Search label="Sort by voters' property, such as revenue" value={value} onChange={onChange} />
    )
  );
}
