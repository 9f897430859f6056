import { type ReactNode, useState } from 'react';
import type { Site } from '../api/client';
import type { Paged } from '../api/queries';
import { Confirm } from '../ui/dialogs';
import { Icon } from '../ui/Icon';
import { Panel } from '../ui/layout';
import { PagedResult } from '../ui/states';
import { byId, type Column, Table } from '../ui/Table';

interface Props<Row> {
  title: string;
  /** What one of them is called. */
  noun: string;
  query: Paged<Row>;
  empty: ReactNode;
  columns: Array<Column<Row>>;
  mayWrite: boolean;
  /** Further buttons, beside the one that adds a row. */
  also?: ReactNode;
  /** Names a row when it is about to be deleted. Its title by default. */
  nameOf?: (row: Row) => ReactNode;
  /** Without a row, for a new one. */
  editor: (row: Row | undefined, onClose: () => void) => ReactNode;
  remove: (row: Row) => Promise<unknown>;
}

export interface EditorProps<Row> {
  site: Site;
  stored?: Row;
  onClose: () => void;
}

/** A table whose rows are added and edited in a dialog. */
export function Records<Row extends { id: string; title?: string }>({
  title,
  noun,
  query,
  empty,
  columns,
  mayWrite,
  also,
  nameOf = ({ title }) => title,
  editor,
  remove,
}: Props<Row>) {
  const [editing, setEditing] = useState<{ row?: Row }>();
  const add = (
    <button className="primary" onClick={() => setEditing({})}>
      <Icon name="plus" /> New {noun}
    </button>
  );
  const actions: Column<Row> = {
    heading: 'Actions',
    kind: 'actions',
    cell: (row) => (
      <div className="row">
        <button onClick={() => setEditing({ row })}>Edit</button>
        <Confirm label="Delete" question={`Delete this ${noun}?`} action={() => remove(row)}>
          <p>{nameOf(row)}</p>
        </Confirm>
      </div>
    ),
  };
  return (
    <Panel
      title={title}
      actions={
        mayWrite && (
          <>
            {also}
            {add}
          </>
        )
      }
    >
      <PagedResult query={query} empty={empty}>
        {(rows) => (
          <Table label={title} rows={rows} keyOf={byId} columns={[...columns, mayWrite && actions]} />
        )}
      </PagedResult>
      {editing && editor(editing.row, () => setEditing(undefined))}
    </Panel>
  );
}
