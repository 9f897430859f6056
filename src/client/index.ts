import createClient, { type Client, type ClientOptions } from 'openapi-fetch';
import type { components, paths } from './generated/schema.js';

export type { paths };
/** The API's types by name, such as `Schemas['ItemDto']`. */
export type Schemas = components['schemas'];
export type CopperClient = Client<paths>;

export interface CopperClientOptions extends Omit<ClientOptions, 'baseUrl'> {
  /** Where Copper is, such as `https://copper.example.com`. */
  url: string;
  /** An API key or a session token. The public routes need none. */
  token?: string;
}

/** A client whose paths, parameters, bodies and replies are typed from `openapi.json`. */
export function createCopperClient({ url, token, ...options }: CopperClientOptions): CopperClient {
  const client = createClient<paths>({ ...options, baseUrl: url.replace(/\/+$/, '') });
  if (token)
    client.use({ onRequest: ({ request }) => void request.headers.set('authorization', `Bearer ${token}`) });
  return client;
}

export class CopperError extends Error {
  override readonly name = 'CopperError';
  readonly status: number;
  /** Stable, for programs, such as `not_found`. */
  readonly code: string;
  readonly requestId: string | null;
  readonly errors: Array<Schemas['FieldErrorDto']>;

  constructor(response: Response, body: unknown) {
    // The public routes answer `{ error }`, and a proxy may answer anything.
    const problem = (typeof body === 'object' ? body : null) as Partial<
      Schemas['ProblemDto'] & { error: string }
    > | null;
    super(problem?.detail ?? problem?.error ?? `Copper answered ${response.status}.`);
    this.status = response.status;
    this.code = problem?.code ?? 'unknown';
    this.requestId = response.headers.get('x-request-id');
    this.errors = problem?.errors ?? [];
  }
}

export interface Reply<Data> {
  data?: Data;
  error?: unknown;
  response: Response;
}

/** Gives a request's data, or throws a `CopperError`. */
export async function unwrap<Data>(request: Promise<Reply<Data>>): Promise<Data> {
  const { data, error, response } = await request;
  if (!response.ok) throw new CopperError(response, error);
  return data as Data;
}

/** Gives every entry of a list, and requests each page when it is needed. */
export async function* paginate<Entry>(
  readPage: (cursor: string | undefined) => Promise<Reply<{ data: Entry[]; nextCursor: string | null }>>,
): AsyncGenerator<Entry> {
  let cursor: string | undefined;
  do {
    const page = await unwrap(readPage(cursor));
    yield* page.data;
    cursor = page.nextCursor ?? undefined;
  } while (cursor);
}
