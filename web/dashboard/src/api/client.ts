import createClient from 'openapi-fetch';
import { BASE_PATH } from './base-path';
import { idempotentFetch } from './idempotent-fetch';
import type { components, paths } from '../../../../src/client/generated/schema';

export type Schemas = components['schemas'];
export type Site = Schemas['SiteDto'];
export type Item = Schemas['ItemDto'];
export type ItemDetail = Schemas['ItemDetailDto'];
export type Status = Item['status'];
export type Warning = Schemas['WarningDto'];

export const T = '/api/v1/teams/{team}';
export const S = `${T}/sites/{site}`;

export const api = createClient<paths>({ baseUrl: BASE_PATH, fetch: idempotentFetch });

export class ApiError extends Error {
  readonly code: string;
  readonly fieldErrors: Schemas['FieldErrorDto'][];

  /** `status` is 0 where the server could not be reached. */
  constructor(
    readonly status: number,
    reply?: unknown,
  ) {
    const problem = (typeof reply === 'object' ? reply : null) as Partial<Schemas['ProblemDto']> | null;
    super(
      problem?.detail ??
        (status
          ? `Copper answered ${status}. Try again shortly.`
          : 'Copper cannot be reached. Check your connection.'),
    );
    this.code = problem?.code ?? 'unknown';
    this.fieldErrors = problem?.errors ?? [];
  }
}

/** Someone else has changed the record since it was read. */
export const isStale = (error: unknown): boolean => error instanceof ApiError && error.status === 412;

/** A request's data, or else an `ApiError`. */
export async function call<Data>(
  request: Promise<{ data?: Data; error?: unknown; response: Response }>,
): Promise<Data> {
  const { data, error, response } = await request.catch(() => {
    throw new ApiError(0);
  });
  if (!response.ok) throw new ApiError(response.status, error);
  return data as Data;
}

/** For links and uploads, which do not go through the client. The template is still checked against the API. */
export function urlOf(
  template: keyof paths,
  path: Record<string, string>,
  query: Record<string, string> = {},
): string {
  const filled = template.replace(/\{(\w+)\}/g, (_, name: string) => encodeURIComponent(path[name] ?? ''));
  return `${BASE_PATH}${filled}?${new URLSearchParams(query).toString()}`;
}

export const ifMatch = ({ version }: { version: number }) => ({ 'If-Match': `"${version}"` });

/** For a change to one record, which fails if someone else has changed it meanwhile. */
export const editParams = <Path>(path: Path, stored: { id: string; version: number }) => ({
  path: { ...path, id: stored.id },
  header: ifMatch(stored),
});
