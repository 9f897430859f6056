import { Injectable } from '@nestjs/common';
import { MIB } from '../../format/limits.js';
import { firstFreeSlug, slugify } from '../../format/values/slug.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { inBatches } from '../../platform/batches.js';
import { Database, type Tx } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { AuditEvent } from '../../platform/events/audit-event.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { conflict, orNotFound, invalidField, Problem } from '../../platform/http/problem.js';
import { type VersionCheck, versionCheck } from '../../platform/http/versioning.js';
import { MarkdownService } from '../../platform/markdown/markdown.service.js';
import { lockSite } from '../../sites/sites.store.js';
import { type ItemDetailDto, toItemDetailDto, toItemDto } from '../item.dto.js';
import { DescriptionRenderer } from '../items/description-renderer.js';
import type { ItemChange, ItemEdit } from '../items/item-change.js';
import { loadItemsById, loadItemSizes } from '../items/items.store.js';
import type { StoredItem } from '../items/stored-item.js';
import { type Counted, editFor, newItem } from './manual-edits.js';
import type {
  BatchDto,
  BatchResultDto,
  CreateItemDto,
  ItemAction,
  UpdateItemDto,
} from './manual-item.dto.js';
import { ManualWriter } from './manual-writer.js';

interface Request {
  id: string;
  action: ItemAction;
  checkVersion: VersionCheck;
  changes?: UpdateItemDto;
  /** For changes that depend on the stored item. */
  changesFor?: (item: StoredItem) => Promise<UpdateItemDto>;
}

/** How much of their descriptions a batch's items take into memory at a time. */
const STEP_BYTES = MIB;

@Injectable()
export class ManualItemsService {
  constructor(
    private readonly db: Database,
    private readonly events: EventBus,
    private readonly writer: ManualWriter,
    private readonly markdown: MarkdownService,
    private readonly descriptions: DescriptionRenderer,
  ) {}

  async create(scope: SiteScope, input: CreateItemDto): Promise<ItemDetailDto> {
    const fields = await this.withTasks(scope, input);
    const [item] = await this.db.teamTransaction(scope, async (tx) => {
      await lockSite(tx, scope);
      const slug = input.slug ?? (await this.freeSlugLike(tx, scope, slugify(input.title)));
      const changes = await this.save(tx, scope, [
        { before: null, after: newItem(fields, slug), source: 'manual', isRemoved: false },
      ]);
      return (
        await loadItemsById(
          tx,
          scope,
          changes.map(({ itemId }) => itemId),
        )
      ).values();
    });
    return this.toDetail(scope, orNotFound(item, 'item'));
  }

  act(
    scope: SiteScope,
    id: string,
    action: ItemAction,
    checkVersion: VersionCheck,
    changes: UpdateItemDto = {},
  ): Promise<ItemDetailDto> {
    return this.applyOne(scope, { id, action, checkVersion, changes });
  }

  tick(
    scope: SiteScope,
    id: string,
    index: number,
    isDone: boolean,
    checkVersion: VersionCheck,
  ): Promise<ItemDetailDto> {
    const changesFor = async ({ description }: StoredItem) => ({
      description: orNotFound(await this.markdown.tickTask(scope.teamId, description, index, isDone), 'task'),
    });
    return this.applyOne(scope, { id, action: 'update', checkVersion, changesFor });
  }

  async batch(scope: SiteScope, { items }: BatchDto): Promise<BatchResultDto> {
    const requests = items.map(({ id, action = 'update', version, ...changes }, index): Request => {
      if (items.findIndex((other) => other.id === id) < index)
        throw invalidField(`items[${index}].id`, 'An item may be named only once');
      if (action !== 'update' && Object.values(changes).some((value) => value !== undefined)) {
        throw invalidField(`items[${index}].action`, `The action ${action} takes no fields`);
      }
      return { id, action, checkVersion: versionCheck(version?.toString()), changes };
    });
    return { items: await this.apply(scope, requests, withPosition, toItemDto) };
  }

  private async applyOne(scope: SiteScope, request: Request): Promise<ItemDetailDto> {
    const [item] = await this.apply(
      scope,
      [request],
      (error) => error,
      (stored) => stored,
    );
    return this.toDetail(scope, orNotFound(item, 'item'));
  }

  /** Applies all of the requests in one transaction, or none of them. */
  private apply<Result>(
    scope: SiteScope,
    requests: Request[],
    explain: (error: unknown, index: number) => unknown,
    toResult: (item: StoredItem) => Result,
  ): Promise<Result[]> {
    return this.db.teamTransaction(scope, async (tx) => {
      await lockSite(tx, scope);
      const integration = await tx.integration.findFirst({ where: siteKey(scope), select: { url: true } });
      const results: Result[] = [];
      for (const step of await this.inSteps(tx, scope, requests)) {
        const ids = step.map(({ id }) => id);
        const before = await loadItemsById(tx, scope, ids);
        const edits: ItemEdit[] = [];
        for (const request of step) {
          try {
            edits.push(await this.toEdit(scope, request, before.get(request.id), integration?.url ?? null));
          } catch (error) {
            throw explain(error, requests.indexOf(request));
          }
        }
        await this.save(tx, scope, edits);
        const after = await loadItemsById(tx, scope, ids);
        results.push(...ids.map((id) => toResult(orNotFound(after.get(id), 'item'))));
      }
      return results;
    });
  }

  private async inSteps(tx: Tx, scope: SiteScope, requests: Request[]): Promise<Iterable<Request[]>> {
    if (requests.length === 1) return [requests];
    const stored = await loadItemSizes(
      tx,
      scope,
      requests.map(({ id }) => id),
    );
    const sizes = new Map(stored.map(({ id, descriptionBytes }) => [id, descriptionBytes]));
    const sizeOf = ({ id, changes }: Request) => (sizes.get(id) ?? 0) + (changes?.description?.length ?? 0);
    return inBatches(requests, { bytes: STEP_BYTES, sizeOf });
  }

  private async toEdit(
    scope: SiteScope,
    request: Request,
    stored: StoredItem | undefined,
    endpoint: string | null,
  ): Promise<ItemEdit> {
    const item = orNotFound(stored, 'item');
    request.checkVersion(item.version);
    const changes = (await request.changesFor?.(item)) ?? request.changes ?? {};
    return editFor(item, request.action, await this.withTasks(scope, changes), endpoint);
  }

  private async withTasks<Fields extends UpdateItemDto>(
    { teamId }: SiteScope,
    fields: Fields,
  ): Promise<Counted<Fields>> {
    const { description } = fields;
    return description ? { ...fields, tasks: await this.markdown.countTasks(teamId, description) } : fields;
  }

  private async toDetail(scope: SiteScope, item: StoredItem): Promise<ItemDetailDto> {
    return toItemDetailDto(item, await this.descriptions.render(scope, item));
  }

  private async save(tx: Tx, scope: SiteScope, edits: ItemEdit[]): Promise<ItemChange[]> {
    await this.checkNewSlugs(
      tx,
      scope,
      edits.flatMap(({ before, after }) => (before?.slug === after.slug ? [] : [after.slug])),
    );
    await this.writer.checkItemQuota(tx, scope, edits);
    const changes = await this.writer.write(tx, scope, 'edit', edits);
    for (const { kind, itemId, after, fields, changesDescription } of changes) {
      const changed = [...fields.map(({ field }) => field), ...(changesDescription ? ['description'] : [])];
      await this.events.publish(
        tx,
        new AuditEvent(scope, `item.${kind}`, itemId, { slug: after.slug, fields: changed }),
      );
    }
    return changes;
  }

  private async checkNewSlugs(tx: Tx, scope: SiteScope, slugs: string[]): Promise<void> {
    if (slugs.length === 0) return;
    const repeated = slugs.find((slug, index) => slugs.indexOf(slug) < index);
    if (repeated) throw conflict('slug_taken', `Two items cannot both have the slug "${repeated}".`);
    const select = { id: true, slug: true, removedAt: true };
    const holder = await tx.roadmapItem.findFirst({
      where: { ...siteKey(scope), slug: { in: slugs } },
      select,
    });
    if (!holder) return;
    const advice = holder.removedAt
      ? 'It is removed: bring it back, or choose another slug.'
      : 'Choose another.';
    throw conflict('slug_taken', `The item ${holder.id} has the slug "${holder.slug}". ${advice}`);
  }

  private async freeSlugLike(tx: Tx, scope: SiteScope, wanted: string): Promise<string> {
    const similar = await tx.roadmapItem.findMany({
      where: { ...siteKey(scope), slug: { startsWith: wanted } },
      select: { slug: true },
    });
    return firstFreeSlug(wanted, new Set(similar.map(({ slug }) => slug)));
  }
}

function withPosition(error: unknown, index: number): unknown {
  if (!(error instanceof Problem)) return error;
  const errors = [{ path: `items[${index}]`, message: error.message }];
  return new Problem(error.status, error.code, `items[${index}]: ${error.message} Nothing was changed.`, {
    errors,
  });
}
