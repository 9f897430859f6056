import { type KeyboardEvent, useEffect, useRef } from 'react';
import { Link } from 'wouter';
import type { Item, Status } from '../api/client';
import { useTeam } from '../shell/team';
import { Options } from '../ui/forms';
import { Icon } from '../ui/Icon';
import { Badge, PriorityBadge, PrivateBadge, Progress } from '../ui/badges';
import { dayName, phaseName, STATUS_NAMES, STATUSES } from '../ui/format';
import type { Move } from './moves';
import { itemPath } from './queries';

export interface CardActions {
  helpId: string;
  /** A moved card is a new element in its new column, and must take the focus along. */
  movedId: string | undefined;
  onDrag: (item: Item | null) => void;
  onMove: (move: Move) => void;
}

const SHOWN_TAGS = 3;
const STEPS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1 };

export function Card({ item, namesSite, actions }: { item: Item; namesSite: boolean; actions: CardActions }) {
  const { can, findSite, sites } = useTeam();
  const link = useRef<HTMLAnchorElement>(null);
  const isMovable = can('roadmap:write') && item.source === 'manual' && !item.removedAt;
  const wasMoved = actions.movedId === item.id;
  useEffect(() => {
    if (wasMoved && document.activeElement === document.body) link.current?.focus();
  }, [wasMoved]);

  function moveByKey(event: KeyboardEvent): void {
    const to = STATUSES[STATUSES.indexOf(item.status) + (STEPS[event.key] ?? Number.NaN)];
    if (!isMovable || !event.shiftKey || !to) return;
    event.preventDefault();
    actions.onMove({ item, to });
  }
  const facts = [
    namesSite && sites.length > 1 && findSite(item.siteId)?.name,
    item.phase !== null && phaseName(item.phase),
    item.date && dayName(item.date),
  ];

  return (
    <li
      className="card"
      draggable={isMovable}
      onDragStart={() => actions.onDrag(item)}
      onDragEnd={() => actions.onDrag(null)}
    >
      <div className="title">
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
          <span role="img" aria-label="Synced" title="Synced: edit it on its site">
            <Icon name="sync" />
          </span>
        )}
        {isMovable && (
          <select
            aria-label={`Move ${item.title}`}
            title="Move, or press Shift and an arrow key"
            value={item.status}
            onChange={({ target }) => actions.onMove({ item, to: target.value as Status })}
          >
            <Options choices={STATUS_NAMES} />
          </select>
        )}
      </div>
      <small>{facts.filter(Boolean).join(' · ')}</small>
      <div className="row">
        <PrivateBadge item={item} />
        <PriorityBadge priority={item.priority} />
        {item.tags.slice(0, SHOWN_TAGS).map((tag) => (
          <span key={tag} className="tag">
            {tag}
          </span>
        ))}
        {item.tags.length > SHOWN_TAGS && <Badge>+{item.tags.length - SHOWN_TAGS}</Badge>}
      </div>
      <Progress done={item.tasks.completed} total={item.tasks.total} of="tasks done" />
    </li>
  );
}
