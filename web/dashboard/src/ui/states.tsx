import type { ReactNode } from 'react';
import type { Paged } from '../api/queries';
import type { Tone } from './badges';

export function Notice({ tone, children }: { tone: Tone; children: ReactNode }) {
  return (
    <div className={`notice ${tone}`} role={tone === 'bad' ? 'alert' : 'status'}>
      {children}
    </div>
  );
}

export function ErrorMessage({ error }: { error: Error | null }) {
  return error && <Notice tone="bad">{error.message}</Notice>;
}

export function Empty({ title, children }: { title: string; children?: ReactNode }) {
  return (
    <div className="empty">
      <strong>{title}</strong>
      {children && <div>{children}</div>}
    </div>
  );
}

export function NoMatch() {
  return <Empty title="Nothing matches">Try other words, or fewer filters.</Empty>;
}

export function Loading() {
  return <div className="loading" role="status" aria-label="Loading" />;
}

interface Query<Data> {
  data: Data | undefined;
  error: Error | null;
  refetch: () => unknown;
}

/** The loading and error states of every view. Data that is already shown stays when reading it again fails. */
export function QueryResult<Data>({
  query,
  children,
}: {
  query: Query<Data>;
  children: (data: Data) => ReactNode;
}) {
  return (
    <>
      {query.error && (
        <Notice tone="bad">
          <span>{query.error.message}</span>
          <button onClick={() => void query.refetch()}>Try again</button>
        </Notice>
      )}
      {query.data !== undefined ? children(query.data) : !query.error && <Loading />}
    </>
  );
}

/** A list that is read a page at a time, with its empty state. */
export function PagedResult<Entry>({
  query,
  empty,
  children,
}: {
  query: Query<Entry[]> & Pick<Paged<Entry>, 'hasNextPage' | 'isFetchingNextPage' | 'fetchNextPage'>;
  empty: ReactNode;
  children: (entries: Entry[]) => ReactNode;
}) {
  return (
    <QueryResult query={query}>
      {(entries) => (
        <>
          {entries.length > 0 ? children(entries) : !query.hasNextPage && empty}
          {query.hasNextPage && (
            <ShowMore
              isBusy={query.isFetchingNextPage}
              onClick={() => void query.fetchNextPage({ cancelRefetch: false })}
            />
          )}
        </>
      )}
    </QueryResult>
  );
}

export function ShowMore({ isBusy = false, onClick }: { isBusy?: boolean; onClick: () => void }) {
  return (
    <button data-repeats className="quiet more" aria-busy={isBusy} onClick={onClick}>
      Show more
    </button>
  );
}
