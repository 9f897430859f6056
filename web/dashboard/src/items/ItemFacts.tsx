import { useQuery } from '@tanstack/react-query';
import { api, call, S, type Item, type ItemDetail, type Site, type Status } from '../api/client';
import { CategoryInput, TargetDateInput } from '../planning/fields';
import { isEditable, useItemEdit, type ItemEdit } from '../planning/item-edits';
import { useMemberNames, useTeam } from '../shell/team';
import { useSitePath } from '../sites/queries';
import { PriorityBadge, Progress, StatusLabel, Time } from '../ui/badges';
import { FactList, TagLinks } from '../ui/facts';
import { dayName, number, PRIORITY_NAMES, STATUS_NAMES } from '../ui/format';
import { Options, type Choices } from '../ui/forms';

/** The item's fields. Those that the user may change are controls, and save as they are changed. */
export function ItemFacts({ item, site }: { item: ItemDetail; site: Site }) {
  const mayPlan = useTeam().can('roadmap:write');
  const mayEdit = mayPlan && isEditable(item);
  const members = useMemberNames();
  const path = useSitePath(site);
  const votes = useQuery({
    queryKey: [path, 'votes of item', item.id],
    queryFn: () => call(api.GET(`${S}/portal/items`, { params: { path, query: { itemId: item.id } } })),
  }).data?.data[0];
  const edit = useItemEdit();
  const change = (fields: Omit<ItemEdit, 'items'>) => edit({ items: [item], ...fields });
  const select = (
    label: string,
    value: string | null,
    choices: Choices,
    onChange: (value: string | null) => void,
  ) => (
    <select aria-label={label} value={value ?? ''} onChange={({ target }) => onChange(target.value || null)}>
      <Options choices={choices} />
    </select>
  );

  const facts = {
    Status: mayEdit ? (
      select('Status', item.status, STATUS_NAMES, (status) =>
        change({ content: { status: status as Status } }),
      )
    ) : (
      <StatusLabel status={item.status} />
    ),
    'Status at the source': item.sourceStatus !== item.status && item.sourceStatus,
    Priority: mayEdit
      ? select('Priority', item.priority, { '': 'None', ...PRIORITY_NAMES }, (priority) =>
          change({ content: { priority: priority as Item['priority'] } }),
        )
      : item.priority && <PriorityBadge priority={item.priority} />,
    Assignee: mayPlan
      ? select('Assignee', item.assigneeId, { '': 'Nobody', ...members }, (assigneeId) =>
          change({ planning: { assigneeId } }),
        )
      : members[item.assigneeId ?? ''],
    Category: mayPlan ? (
      <CategoryInput value={item.category} onCommit={(category) => change({ planning: { category } })} />
    ) : (
      item.category
    ),
    'Target date': mayPlan ? (
      <>
        <TargetDateInput
          value={item.targetDate}
          onCommit={(targetDate) => change({ planning: { targetDate } })}
        />
        <small>The portal shows the category and this date only if its settings say so.</small>
      </>
    ) : (
      item.targetDate && dayName(item.targetDate)
    ),
    Private: item.private && 'Only the team sees it.',
    Phase: item.phase?.toString(),
    Date: item.date && dayName(item.date),
    Tasks: item.tasks.total > 0 && (
      <Progress done={item.tasks.completed} total={item.tasks.total} of="tasks done" />
    ),
    Tags: item.tags.length > 0 && <TagLinks tags={item.tags} path={`/planning?site=${site.slug}`} />,
    Votes:
      votes &&
      votes.upvotes + votes.downvotes > 0 &&
      `${number(votes.upvotes)} up, ${number(votes.downvotes)} down`,
    'Imported votes': item.importedVotes?.toLocaleString(),
    ...(item.upstream && upstreamFacts(item.upstream)),
    Slug: <code>{item.slug}</code>,
    Source: item.source === 'synced' ? 'Synced. Its text and status come from the site.' : 'Manual',
    Updated: <Time at={item.updatedAt} />,
  };
  return <FactList facts={facts} />;
}

function upstreamFacts(post: NonNullable<Item['upstream']>) {
  return {
    Upvotes: post.upvotes?.toLocaleString(),
    'Last upvote': post.lastUpvotedAt && <Time at={post.lastUpvotedAt} />,
    Comments: post.comments?.toLocaleString(),
    'Merged posts': !!post.mergedPosts && number(post.mergedPosts),
    Pinned: post.pinned && 'In Featurebase',
    Languages: [...new Set([post.sourceLanguage ?? [], post.languages].flat())].join(', '),
    Link: post.url && (
      <a href={post.url} rel="noreferrer">
        Open in Featurebase
      </a>
    ),
  };
}
