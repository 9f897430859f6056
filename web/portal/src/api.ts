import type { components } from '../../../src/client/generated/schema';
import { t, translation } from './messages';
import { isVisitorId, type Options } from './options';
import { randomId } from '../../shared/src/random-id';
import { tryOrNull } from './storage';

export type Schemas = components['schemas'];

const STORED_ID = 'pulse-visitor-id';

export class Api {
  /** `null` until the visitor's first action, so that nothing is stored for people who only look. */
  visitor: string | null;
  /** From signing in with a mailed code. A site's own token is never stored, so it ends with its page. */
  session: string | null = null;
  private readonly sessionKey: string;

  constructor(readonly options: Options) {
    const stored = tryOrNull(() => localStorage.getItem(STORED_ID));
    this.visitor = options.user ?? (isVisitorId(stored) ? stored : null);
    this.sessionKey = `copper-session ${options.base}`;
    // The site's user may be someone else than whoever signed in by mail before.
    if (options.token) this.setSession(null);
    else this.session = tryOrNull(() => localStorage.getItem(this.sessionKey));
  }

  get token(): string | null {
    return this.options.token ?? this.session;
  }

  get isKnown(): boolean {
    return !!(this.visitor ?? this.token);
  }

  setSession(token: string | null): void {
    this.session = token;
    tryOrNull(() =>
      token ? localStorage.setItem(this.sessionKey, token) : localStorage.removeItem(this.sessionKey),
    );
  }

  /** For what is the same for everyone. Without a token the server caches it, and it needs no preflight. */
  getShared<Data>(path: string): Promise<Data> {
    return this.request(path, {}, null);
  }

  get<Data>(path: string): Promise<Data> {
    return this.request(path, {}, this.visitor);
  }

  /** The server reads a text body as JSON, whatever its type. */
  post<Data>(path: string, body: object = {}): Promise<Data> {
    if (!this.token && !this.options.user) {
      const visitor = (this.visitor ??= randomId());
      tryOrNull(() => localStorage.setItem(STORED_ID, visitor));
    }
    return this.request(
      path,
      { method: 'POST', body: body instanceof FormData ? body : JSON.stringify(body) },
      this.visitor,
    );
  }

  delete(path: string): Promise<unknown> {
    return this.request(path, { method: 'DELETE' }, this.visitor);
  }

  /** An `img` element could not send the headers that a private image needs. */
  async imageUrl(id: string): Promise<string> {
    return URL.createObjectURL(await (await this.fetch(`/uploads/${id}`, {}, this.visitor)).blob());
  }

  follow(path: string): EventSource {
    return new EventSource(
      `${this.options.base}${path}?${this.token ? `token=${this.token}` : `user_id=${this.visitor}`}`,
    );
  }

  private fetch(path: string, init: RequestInit, visitor: string | null): Promise<Response> {
    const headers = {
      'accept-language': translation.language,
      ...(visitor && { 'x-pulse-user-id': visitor }),
      ...(this.token && { authorization: `Bearer ${this.token}` }),
    };
    return fetch(this.options.base + path, { ...init, headers });
  }

  private async request<Data>(path: string, init: RequestInit, visitor: string | null): Promise<Data> {
    const { status, data, error } = await this.fetch(path, init, visitor)
      .then(async (response) => ({
        status: response.status,
        ...((await response.json()) as { data: Data; error: string | null }),
      }))
      .catch(() => Promise.reject(new Error(t('error.unreachable'))));
    if (status === 401 && this.session) {
      this.setSession(null);
      // Reading goes on without the session that has ended. A write must not be made anonymously in its place.
      if (!init.method) return this.request(path, init, visitor);
    }
    if (error) throw new Error(status === 429 ? t('error.rateLimited') : error);
    return data;
  }
}
