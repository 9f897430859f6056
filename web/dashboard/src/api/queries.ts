import {
  MutationCache,
  QueryCache,
  QueryClient,
  type QueryKey,
  useInfiniteQuery,
  useMutation,
  type UseMutationOptions,
} from '@tanstack/react-query';
import { useRef } from 'react';
import { BASE_PATH } from './base-path';
import { ApiError, isStale } from './client';

export const SESSION = ['session'];

function handleEndedSession(error: Error): void {
  if (error instanceof ApiError && ['unauthorized', 'two_factor_setup_required'].includes(error.code))
    void queryClient.invalidateQueries({ queryKey: SESSION });
}

export const queryClient: QueryClient = new QueryClient({
  queryCache: new QueryCache({ onError: handleEndedSession }),
  mutationCache: new MutationCache({
    onError(error) {
      handleEndedSession(error);
      if (isStale(error)) void queryClient.invalidateQueries();
    },
  }),
  defaultOptions: {
    queries: {
      staleTime: 5_000,
      // Without this a request made offline would wait unseen, in place of showing its error.
      networkMode: 'always',
      refetchOnReconnect: true,
      retry: (attempts, error) =>
        attempts < 1 && error instanceof ApiError && (error.status === 0 || error.status >= 500),
    },
    mutations: { networkMode: 'always' },
  },
});

/** Like `useMutation`, but a second press does nothing while the first is under way. `isPending` would tell a render too late. */
export function useRequest<Result, Input = void>(options: UseMutationOptions<Result, Error, Input>) {
  const mutation = useMutation(options);
  const underWay = useRef<{ input: string }>(null);
  return {
    ...mutation,
    mutate: (input: Input): void => {
      const press = { input: JSON.stringify([input]) };
      if (underWay.current?.input === press.input) return;
      underWay.current = press;
      const finish = () => void (underWay.current === press && (underWay.current = null));
      mutation.mutateAsync(input).then(finish, finish);
    },
    reset: (): void => {
      underWay.current = null;
      mutation.reset();
    },
  };
}

/**
 * A change on the server. Whatever is on screen is read again afterwards, so no view has to know what it affects.
 * Changes that name one `queue` run one after another.
 */
export function useAction<Result, Input = void>(
  action: (input: Input) => Promise<Result>,
  onDone?: (result: Result) => void,
  queue?: string,
) {
  return useRequest({
    scope: queue ? { id: queue } : undefined,
    mutationFn: action,
    async onSuccess(result) {
      await queryClient.invalidateQueries();
      onDone?.(result);
    },
  });
}

/** For a change after which the page's own data is gone, or belongs to someone else. */
export function navigateTo(path: string): Promise<never> {
  location.assign(BASE_PATH + path);
  return new Promise(() => undefined);
}

export interface Page<Entry> {
  data: Entry[];
  nextCursor: string | null;
}

type ReadPage<Entry> = (cursor: string | undefined) => Promise<Page<Entry>>;

export function usePaged<Entry>(
  queryKey: QueryKey,
  readPage: ReadPage<Entry>,
  options: { refetchInterval?: number } = {},
) {
  return useInfiniteQuery({
    queryKey,
    queryFn: ({ pageParam }) => readPage(pageParam),
    initialPageParam: undefined as string | undefined,
    getNextPageParam: ({ nextCursor }) => nextCursor,
    select: ({ pages }) => pages.flatMap(({ data }) => data),
    ...options,
  });
}

export type Paged<Entry> = ReturnType<typeof usePaged<Entry>>;

export async function readAll<Entry>(readPage: ReadPage<Entry>): Promise<Entry[]> {
  const entries: Entry[] = [];
  for (let cursor: string | null | undefined; cursor !== null;) {
    const page = await readPage(cursor);
    entries.push(...page.data);
    cursor = page.nextCursor;
  }
  return entries;
}
