import { useEffect, useId, useRef, useState, type RefObject } from 'react';
import type { Item, Status } from '../api/client';
import { useMemberNames, useTeam } from '../shell/team';
import { Icon } from '../ui/Icon';
import { StatusLabel } from '../ui/badges';
import { number, STATUS_NAMES, STATUSES } from '../ui/format';
import { PagedResult } from '../ui/states';
import { Card, type CardActions, type Move } from './Card';
import { NewItemDialog } from './NewItemDialog';
import { isEditable, useEditedItems, useItemEdit } from './item-edits';
import { useSummary, type Filters } from './queries';

export function Board({ filters }: { filters: Filters }) {
  const counts = useSummary(filters).data?.byStatus;
  const edit = useItemEdit();
  const members = useMemberNames();
  const [dragged, setDragged] = useState<Item | null>(null);
  const [lastMove, setLastMove] = useState<{ id: string; text: string }>();
  const firstCards = useRef<Partial<Record<Status, Item>>>({});
  const helpId = useId();

  /** Without a place, a card goes to the top of its new column. At its old rank it might be on a page that is not loaded. */
  function onMove({ item, to, place }: Move): void {
    const first = firstCards.current[to];
    const isNewStatus = to !== item.status;
    if (!isNewStatus && (place?.anchorId ?? first?.id) === item.id) return;
    edit({
      items: [item],
      content: isNewStatus ? { status: to } : undefined,
      place: place ?? (first && { side: 'above', anchorId: first.id }),
    });
    setLastMove({
      id: item.id,
      text: isNewStatus
        ? `Moved ${item.title} to ${STATUS_NAMES[to]}.`
        : `Moved ${item.title} ${place?.side === 'below' ? 'down' : 'up'}.`,
    });
  }
  const actions: CardActions = {
    helpId,
    members,
    movedId: lastMove?.id,
    dragged,
    onDrag: setDragged,
    onMove,
  };

  return (
    <>
      <div className="board">
        {(filters.status ?? STATUSES).map((status) => (
          <Column
            key={status}
            {...{ filters, status, actions, firstCards }}
            count={counts?.find((each) => each.status === status)?.items}
          />
        ))}
      </div>
      <p id={helpId} hidden>
        Press Shift with an arrow key to move it.
      </p>
      <p className="unseen" role="status">
        {lastMove?.text}
      </p>
    </>
  );
}

interface ColumnProps {
  filters: Filters;
  status: Status;
  count: number | undefined;
  actions: CardActions;
  firstCards: RefObject<Partial<Record<Status, Item>>>;
}

function Column({ filters, status, count, actions, firstCards }: ColumnProps) {
  const items = useEditedItems({ ...filters, status: [status], sort: '-rank', limit: 30 });
  const [isAdding, setAdding] = useState(false);
  const mayAdd = useTeam().can('roadmap:write') && filters.removed !== 'true';
  const { dragged } = actions;
  const takesDrop = dragged !== null && dragged.status !== status && isEditable(dragged);
  useEffect(() => void (firstCards.current[status] = items.data?.[0]));

  return (
    <div
      className={takesDrop ? 'column target' : 'column'}
      role="group"
      aria-label={STATUS_NAMES[status]}
      onDragOver={(event) => takesDrop && event.preventDefault()}
      onDrop={(event) => {
        event.preventDefault();
        if (takesDrop) actions.onMove({ item: dragged, to: status });
        actions.onDrag(null);
      }}
    >
      <header>
        <h2>
          <StatusLabel status={status} />{' '}
          <span className="muted">{count !== undefined && number(count)}</span>
        </h2>
        {mayAdd && (
          <button
            className="quiet"
            aria-label={`Add to ${STATUS_NAMES[status]}`}
            onClick={() => setAdding(true)}
          >
            <Icon name="plus" />
          </button>
        )}
      </header>
      <PagedResult query={items} empty={<p className="vacant">No items</p>}>
        {(entries) => (
          <ul>
            {entries.map((item, index) => (
              <Card
                key={item.id}
                item={item}
                above={entries[index - 1]}
                below={entries[index + 1]}
                namesSite={!filters.site}
                actions={actions}
              />
            ))}
          </ul>
        )}
      </PagedResult>
      {isAdding && <NewItemDialog filters={filters} status={status} onClose={() => setAdding(false)} />}
    </div>
  );
}
