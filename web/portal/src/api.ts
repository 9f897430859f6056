import type { components } from '../../dashboard/src/api/schema';
import { isVisitorId, type Options } from './options';

export type Schemas = components['schemas'];

const STORED_ID = 'pulse-visitor-id';

/** `crypto.randomUUID` is missing on pages without TLS. */
export function randomId(): string {
  const digit = () => (crypto.getRandomValues(new Uint8Array(1))[0] ?? 0) % 16;
  return 'xxxxxxxx-xxxx-4xxx-8xxx-xxxxxxxxxxxx'.replace(/x/g, () => digit().toString(16));
}

/** Storage can be switched off, and the id then lasts as long as the page. */
function tryOrNull<Result>(attempt: () => Result): Result | null {
  try {
    return attempt();
  } catch {
    return null;
  }
}

export class Api {
  /** `null` until the visitor's first action, so that nothing is stored for people who only look. */
  visitor: string | null;

  constructor(private readonly options: Options) {
    const stored = tryOrNull(() => localStorage.getItem(STORED_ID));
    this.visitor = options.user ?? (isVisitorId(stored) ? stored : null);
  }

  /** For what is the same for everyone, which the server caches and which needs no preflight. */
  getShared<Data>(path: string): Promise<Data> {
    return this.request(path, {});
  }

  get<Data>(path: string): Promise<Data> {
    return this.request(path, { headers: this.visitor ? { 'x-pulse-user-id': this.visitor } : {} });
  }

  post<Data>(path: string, body: object = {}): Promise<Data> {
    const visitor = (this.visitor ??= randomId());
    if (!this.options.user) tryOrNull(() => localStorage.setItem(STORED_ID, visitor));
    const headers = { 'x-pulse-user-id': visitor, 'content-type': 'application/json' };
    return this.request(path, { method: 'POST', headers, body: JSON.stringify(body) });
  }

  follow(path: string): EventSource {
    return new EventSource(`${this.options.base}${path}?user_id=${this.visitor}`);
  }

  private async request<Data>(path: string, init: RequestInit): Promise<Data> {
    const { data, error } = await fetch(this.options.base + path, init)
      .then((response) => response.json() as Promise<{ data: Data; error: string | null }>)
      .catch(() => Promise.reject(new Error('The server cannot be reached. Please try again.')));
    if (error) throw new Error(error);
    return data;
  }
}
