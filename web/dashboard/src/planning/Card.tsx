import { useEffect, useRef, useState, type DragEvent, type KeyboardEvent } from 'react';
import { Link } from 'wouter';
import type { Item, Status } from '../api/client';
import { useTeam } from '../shell/team';
import { Icon } from '../ui/Icon';
import { Badge, PriorityBadge, PrivateBadge, Progress } from '../ui/badges';
import { dayName, phaseName, STATUS_NAMES, STATUSES } from '../ui/format';
import { Options } from '../ui/forms';
import { Assignee, TargetDate } from './fields';
import { isEditable, type Placement } from './item-edits';
import { itemPath } from './queries';
import { SelectBox } from './selection';

export interface Move {
  item: Item;
  to: Status;
  place?: Placement;
}

export interface CardActions {
  helpId: string;
  members: Record<string, string>;
  /** A moved card can be a new element, and must take the focus along. */
  movedId: string | undefined;
  dragged: Item | null;
  onDrag: (item: Item | null) => void;
  onMove: (move: Move) => void;
}

interface Props {
  item: Item;
  above: Item | undefined;
  below: Item | undefined;
  namesSite: boolean;
  actions: CardActions;
}

const SHOWN_TAGS = 3;

/** Where a card can go from here. A synced item stays in its column, because its site decides its status. */
function movesOf({
  item,
  above,
  below,
}: Props): Array<Move & { value: string; label: string; key?: string }> {
  const within = { item, to: item.status };
  const keys: Record<number, string> = { [-1]: 'ArrowLeft', 1: 'ArrowRight' };
  const columns = isEditable(item) ? STATUSES.filter((status) => status !== item.status) : [];
  return [
    ...columns.map((to) => ({
      item,
      to,
      value: to,
      label: STATUS_NAMES[to],
      key: keys[STATUSES.indexOf(to) - STATUSES.indexOf(item.status)],
    })),
    ...(above
      ? [
          { ...within, value: 'top', label: 'To the top' },
          {
            ...within,
            value: 'up',
            label: 'Up',
            key: 'ArrowUp',
            place: { side: 'above' as const, anchorId: above.id },
          },
        ]
      : []),
    ...(below
      ? [
          {
            ...within,
            value: 'down',
            label: 'Down',
            key: 'ArrowDown',
            place: { side: 'below' as const, anchorId: below.id },
          },
        ]
      : []),
  ];
}

export function Card(props: Props) {
  const { item, above, namesSite, actions } = props;
  const { can, findSite, sites } = useTeam();
  const link = useRef<HTMLAnchorElement>(null);
  const [dropSide, setDropSide] = useState<Placement['side']>();
  const isMovable = can('roadmap:write') && !item.removedAt;
  const moves = isMovable ? movesOf(props) : [];
  const wasMoved = actions.movedId === item.id;
  useEffect(() => {
    if (wasMoved && document.activeElement === document.body) link.current?.focus();
  }, [wasMoved, above?.id]);

  function moveByKey(event: KeyboardEvent): void {
    const move = moves.find(({ key }) => key === event.key);
    if (!event.shiftKey || !move) return;
    event.preventDefault();
    actions.onMove(move);
  }

  const { dragged } = actions;
  const takesDrop =
    dragged !== null && dragged.id !== item.id && (dragged.status === item.status || isEditable(dragged));
  function sideOf(event: DragEvent): Placement['side'] {
    event.preventDefault();
    event.stopPropagation();
    const { top, height } = event.currentTarget.getBoundingClientRect();
    return event.clientY < top + height / 2 ? 'above' : 'below';
  }

  const facts = [
    namesSite && sites.length > 1 && findSite(item.siteId)?.name,
    item.category,
    item.phase !== null && phaseName(item.phase),
    item.date && dayName(item.date),
  ];

  return (
    <li
      className="card"
      data-drop={takesDrop ? dropSide : undefined}
      draggable={isMovable}
      onDragStart={() => actions.onDrag(item)}
      onDragEnd={() => actions.onDrag(null)}
      onDragOver={(event) => takesDrop && setDropSide(sideOf(event))}
      onDragLeave={() => setDropSide(undefined)}
      onDrop={(event) => {
        if (!takesDrop) return;
        actions.onMove({ item: dragged, to: item.status, place: { side: sideOf(event), anchorId: item.id } });
        actions.onDrag(null);
        setDropSide(undefined);
      }}
    >
      <div className="title">
        <SelectBox item={item} />
        <Link
          ref={link}
          dir="auto"
          href={itemPath(item)}
          draggable={false}
          onKeyDown={moveByKey}
          aria-describedby={isMovable ? actions.helpId : undefined}
        >
          {item.title}
        </Link>
        {item.source === 'synced' && (
          <span role="img" aria-label="Synced" title="Synced: its text and status come from the site">
            <Icon name="sync" />
          </span>
        )}
        {moves.length > 0 && (
          <select
            aria-label={`Move ${item.title}`}
            title="Move, or press Shift and an arrow key"
            value=""
            onChange={({ target }) =>
              moves.filter(({ value }) => value === target.value).forEach(actions.onMove)
            }
          >
            <Options choices={[['', 'Move…'], ...moves.map(({ value, label }) => [value, label] as const)]} />
          </select>
        )}
      </div>
      <small>{facts.filter(Boolean).join(' · ')}</small>
      <div className="row">
        <PrivateBadge item={item} />
        <PriorityBadge priority={item.priority} />
        <TargetDate item={item} />
        {item.tags.slice(0, SHOWN_TAGS).map((tag) => (
          <span key={tag} className="tag">
            {tag}
          </span>
        ))}
        {item.tags.length > SHOWN_TAGS && <Badge>+{item.tags.length - SHOWN_TAGS}</Badge>}
        <Assignee name={actions.members[item.assigneeId ?? '']} />
      </div>
      <Progress done={item.tasks.completed} total={item.tasks.total} of="tasks done" />
    </li>
  );
}
