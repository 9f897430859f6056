import type { Schemas, Status } from '../api/client';
import { number, STATUS_NAMES } from '../ui/format';
import { Options } from '../ui/forms';
import { Panel } from '../ui/layout';
import { Table } from '../ui/Table';
import type { Report } from './ImportReport';

export type Corrections = Schemas['ImportMappingDto'];
type Field = Schemas['MappedColumnDto']['field'];

const FIELD_NAMES: Record<Field, string> = {
  ignore: 'Not imported',
  title: 'Title',
  description: 'Description',
  status: 'Status',
  date: 'Date',
  priority: 'Priority',
  phase: 'Phase',
  tags: 'Tags',
  slug: 'Slug',
  key: 'Key in its tool',
  private: 'Private if set',
  public: 'Private unless set',
  importedVotes: 'Votes',
  resolution: 'Resolution',
  statusCategory: 'Status category',
  started: 'Started if set',
  completed: 'Completed if set',
  canceled: 'Canceled if set',
  archived: 'Archived if set',
  sourceStatus: 'Status word',
  tasksTotal: 'Number of tasks',
  tasksCompleted: 'Tasks completed',
};
const TAKES_MANY_COLUMNS: Field[] = ['ignore', 'tags', 'private', 'public'];

interface Props {
  report: Report;
  corrections: Corrections;
  onChange: (corrections: Corrections) => void;
}

/** Shows what each column and status word was read as, and lets the user correct it. */
export function Mapping({ report, corrections, onChange }: Props) {
  function mapColumn(name: string, field: Field): void {
    const others = Object.entries(corrections.columns).filter(
      ([, each]) => each !== field || TAKES_MANY_COLUMNS.includes(field),
    );
    onChange({ ...corrections, columns: { ...Object.fromEntries(others), [name]: field } });
  }
  const mapWord = (word: string, status: Status) =>
    onChange({ ...corrections, statusMap: { ...corrections.statusMap, [word]: status } });
  // Most of an issue tracker's columns are empty.
  const columns = report.columns.filter(({ example, field }) => example !== null || field !== 'ignore');

  return (
    <div className="halves">
      {columns.length > 0 && (
        <Panel title="Columns">
          <Table
            label="Columns"
            rows={columns}
            keyOf={({ name }) => name}
            step={30}
            columns={[
              {
                heading: 'In the file',
                kind: 'main',
                cell: ({ name, example }) => (
                  <>
                    {name} <small>{example}</small>
                  </>
                ),
              },
              {
                heading: 'Read as',
                cell: ({ name, field }) => (
                  <select
                    aria-label={`Field of ${name}`}
                    className={field === 'ignore' ? undefined : 'set'}
                    value={field}
                    onChange={({ target }) => mapColumn(name, target.value as Field)}
                  >
                    <Options choices={FIELD_NAMES} />
                  </select>
                ),
              },
            ]}
          />
        </Panel>
      )}
      {report.statuses.length > 0 && (
        <Panel title="Statuses">
          <Table
            label="Statuses"
            rows={report.statuses}
            keyOf={(_, index) => index}
            step={30}
            columns={[
              { heading: 'In the file', kind: 'main', cell: ({ word }) => word },
              { heading: 'Items', kind: 'number', cell: ({ items }) => number(items) },
              {
                heading: 'Read as',
                cell: ({ word, status }) => (
                  <select
                    aria-label={`Meaning of ${word}`}
                    value={status}
                    onChange={({ target }) => mapWord(word, target.value as Status)}
                  >
                    <Options choices={STATUS_NAMES} />
                  </select>
                ),
              },
            ]}
          />
        </Panel>
      )}
    </div>
  );
}
