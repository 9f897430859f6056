import { useId, useState } from 'react';
import type { Item, Status } from '../api/client';
import { useTeam } from '../shell/team';
import { Icon } from '../ui/Icon';
import { StatusLabel } from '../ui/badges';
import { ErrorMessage, PagedResult } from '../ui/states';
import { number, STATUS_NAMES, STATUSES } from '../ui/format';
import { Card, type CardActions } from './Card';
import { columnQuery, useMove } from './moves';
import { NewItemDialog } from './NewItemDialog';
import { type Filters, useItems, useSummary } from './queries';

export function Board({ filters }: { filters: Filters }) {
  const counts = useSummary(filters).data?.byStatus;
  const moving = useMove(filters);
  const [dragged, setDragged] = useState<Item | null>(null);
  const helpId = useId();
  const last = moving.variables;
  const actions: CardActions = { helpId, movedId: last?.item.id, onDrag: setDragged, onMove: moving.mutate };

  return (
    <>
      <ErrorMessage error={moving.error} />
      <div className="board">
        {(filters.status ?? STATUSES).map((status) => (
          <Column
            key={status}
            {...{ filters, status, dragged, actions }}
            count={counts?.find((each) => each.status === status)?.items}
          />
        ))}
      </div>
      <p id={helpId} hidden>
        Press Shift with the left or right arrow to move it to another column.
      </p>
      <p className="unseen" role="status">
        {moving.isSuccess && last && `Moved ${last.item.title} to ${STATUS_NAMES[last.to]}.`}
      </p>
    </>
  );
}

interface ColumnProps {
  filters: Filters;
  status: Status;
  count: number | undefined;
  dragged: Item | null;
  actions: CardActions;
}

function Column({ filters, status, count, dragged, actions }: ColumnProps) {
  const items = useItems(columnQuery(filters, status));
  const [isAdding, setAdding] = useState(false);
  const mayAdd = useTeam().can('roadmap:write') && filters.removed !== 'true';
  const takesDrop = dragged !== null && dragged.status !== status;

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
            {/* A moved card can come again with a later page. */}
            {[...new Map(entries.map((item) => [item.id, item])).values()].map((item) => (
              <Card key={item.id} item={item} namesSite={!filters.site} actions={actions} />
            ))}
          </ul>
        )}
      </PagedResult>
      {isAdding && <NewItemDialog filters={filters} status={status} onClose={() => setAdding(false)} />}
    </div>
  );
}
