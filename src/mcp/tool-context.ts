import type { FastifyRequest } from 'fastify';
import { credentialOf } from '../auth/sessions/credential.js';
import { keyAllows, type Permission } from '../platform/access/permissions.js';
import { byIdOrSlug } from '../platform/access/reference.js';
import type { CallingKey } from '../platform/access/scope.js';
import type { Database } from '../platform/database/database.js';
import { invalidField, orNotFound, Problem } from '../platform/http/problem.js';
import type { ItemDto } from '../roadmap/item.dto.js';

type Query = Record<string, string | number | boolean | string[] | undefined>;

/**
 * What a tool works with. It sends requests to Copper's own routes, within the process and with the caller's key. So
 * scopes, the key's site, validation, rate limits and the audit log apply exactly as they do to the API.
 */
export class ToolContext {
  constructor(
    private readonly db: Database,
    private readonly key: CallingKey,
    readonly request: FastifyRequest,
  ) {}

  can(permission: Permission): boolean {
    return keyAllows(this.key, permission);
  }

  /** `path` is below the team's. */
  get<Reply>(path: string, query: Query = {}): Promise<Reply> {
    const pairs = Object.entries(query).flatMap(([name, values = []]) =>
      [values].flat().map((value) => [name, String(value)] as [string, string]),
    );
    return this.send('GET', `${path}?${new URLSearchParams(pairs).toString()}`);
  }

  async send<Reply>(
    method: 'GET' | 'POST' | 'PATCH',
    path: string,
    payload?: object,
    version?: number,
  ): Promise<Reply> {
    const { server, id, ip } = this.request;
    const response = await server.inject({
      method,
      url: `/api/v1/teams/${this.key.teamId}${path}`,
      headers: {
        'x-api-key': credentialOf(this.request)?.value,
        'x-request-id': id,
        ...(version !== undefined && { 'if-match': `"${version}"` }),
      },
      remoteAddress: ip,
      payload,
    });
    if (response.statusCode < 300) return response.json<Reply>();
    const { code, detail } = response.json<{ code: string; detail: string }>();
    throw new Problem(response.statusCode, code, detail);
  }

  /** The path of the named site, or of the only one that the key can see. */
  async sitePath(reference: string | undefined): Promise<string> {
    const { teamId, siteId } = this.key;
    const where = {
      teamId,
      id: siteId ?? undefined,
      AND: reference === undefined ? {} : byIdOrSlug(reference),
    };
    const [site, another] = await this.db.site.findMany({ where, select: { id: true }, take: 2 });
    if (another)
      throw invalidField('site', 'This key can see several sites. Name one in the argument "site".');
    return `/sites/${orNotFound(site, 'site').id}`;
  }

  async itemPath(id: string): Promise<string> {
    const item = await this.db.roadmapItem.findFirst(this.ownRecord(id));
    return `/sites/${orNotFound(item, 'item').siteId}/roadmap-items/${id}`;
  }

  async threadPath(id: string): Promise<string> {
    const thread = await this.db.feedback.findFirst(this.ownRecord(id));
    return `/sites/${orNotFound(thread, 'thread').siteId}/feedback/${id}`;
  }

  /** Those of the items whose text may be a visitor's: posts from Featurebase, and items tied to feedback, an idea or an error. */
  async findItemsFromVisitors(items: ItemDto[]): Promise<Set<string>> {
    const OR = [
      { feedback: { some: {} } },
      { mergedIdeas: { some: {} } },
      { issues: { some: {} } },
      { importedVotes: { not: null } },
    ];
    const tied = await this.db.roadmapItem.findMany({
      where: { teamId: this.key.teamId, id: { in: items.map(({ id }) => id) }, OR },
      select: { id: true },
    });
    return new Set([...tied, ...items.filter(({ upstream }) => upstream)].map(({ id }) => id));
  }

  private ownRecord(id: string) {
    return {
      where: { teamId: this.key.teamId, siteId: this.key.siteId ?? undefined, id },
      select: { siteId: true } as const,
    };
  }
}
