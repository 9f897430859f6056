import { type ReactNode, useState } from 'react';
import { ShowMore } from './states';

export interface Column<Row> {
  heading: string;
  cell: (row: Row) => ReactNode;
  /** The API's name for this sort. With a leading "-", the first click sorts descending. */
  sort?: string;
  kind?: 'main' | 'number' | 'actions';
  /** Left out on a phone. */
  isMinor?: boolean;
}

interface Props<Row> {
  label: string;
  rows: Row[];
  keyOf: (row: Row, index: number) => string | number;
  columns: Array<Column<Row> | false>;
  sort?: string;
  onSort?: (sort: string) => void;
  /** For rows that are all at hand: shows this many, and more on request. */
  step?: number;
}

export function Table<Row>({
  label,
  rows,
  keyOf,
  columns: given,
  sort,
  onSort,
  step = Infinity,
}: Props<Row>) {
  const [shown, setShown] = useState(step);
  const columns = given.filter((column) => column !== false);
  const classOf = ({ kind, isMinor }: Column<Row>) => [kind, isMinor && 'minor'].filter(Boolean).join(' ');

  function heading(column: Column<Row>) {
    const name = column.sort?.replace('-', '');
    const direction =
      sort === undefined
        ? undefined
        : sort === name
          ? 'ascending'
          : sort === `-${name}`
            ? 'descending'
            : undefined;
    const next = direction === 'ascending' ? `-${name}` : direction ? name : column.sort;
    return (
      <th key={column.heading} scope="col" className={classOf(column)} aria-sort={direction}>
        {next ? (
          <button onClick={() => onSort?.(next)}>{column.heading}</button>
        ) : (
          <span>{column.heading}</span>
        )}
      </th>
    );
  }
  return (
    <>
      <div className="table" role="group" aria-label={label} tabIndex={0}>
        <table>
          <thead>
            <tr>{columns.map(heading)}</tr>
          </thead>
          <tbody>
            {rows.slice(0, shown).map((row, index) => (
              <tr key={keyOf(row, index)}>
                {columns.map((column) => (
                  <td key={column.heading} className={classOf(column)}>
                    {column.cell(row)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {rows.length > shown && <ShowMore onClick={() => setShown(shown + step)} />}
    </>
  );
}

export const byId = ({ id }: { id: string }): string => id;
