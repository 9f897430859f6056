import { Injectable } from '@nestjs/common';
import { asMarkdown, type PromoteDto } from '../inbox/promotion.js';
import { lockPeople, lockPeopleShared } from '../people/people.store.js';
import { getPerson } from '../people/person.js';
import type { SiteScope } from '../platform/access/scope.js';
import { Database, type Tx } from '../platform/database/database.js';
import { changedFields } from '../platform/events/audit-event.js';
import { mapPage, type Page } from '../platform/http/pagination.js';
import { conflict, invalidField } from '../platform/http/problem.js';
import type { VersionCheck } from '../platform/http/versioning.js';
import type { ItemDetailDto } from '../roadmap/item.dto.js';
import { checkItemsOfSite } from '../roadmap/items/site-items.js';
import { type AuditedContext, AuditedTransaction } from '../sites/audited-transaction.js';
import { IdeaWriter } from './idea-writer.js';
import type { CreateIdeaDto, IdeaDto, IdeasQuery, MergeIdeaDto, UpdateIdeaDto } from './idea.dto.js';
import { findIdea, getIdea, type Idea, type IdeaStatus } from './idea.js';
import { listIdeas, loadIdea, toIdeaDto } from './ideas.store.js';
import { findSubject, itemSubject, type Subject, subjectKey, targetOf } from './subject.js';
import { ItemQuotesService } from '../roadmap/quotes/item-quotes.service.js';

const USUAL_STATUSES: IdeaStatus[] = ['pending', 'open', 'declined'];

/** What the team does with ideas. */
@Injectable()
export class IdeasService {
  constructor(
    private readonly db: Database,
    private readonly audited: AuditedTransaction,
    private readonly writer: IdeaWriter,
    private readonly quotes: ItemQuotesService,
  ) {}

  async list(scope: SiteScope, query: IdeasQuery): Promise<Page<IdeaDto>> {
    const { mergedInto } = query;
    if (mergedInto && !(await findIdea(this.db, scope, mergedInto)))
      await checkItemsOfSite(this.db, scope, mergedInto);
    const status = query.status ?? (mergedInto ? ['merged'] : USUAL_STATUSES);
    return mapPage(await listIdeas(this.db, scope, { ...query, status }), toIdeaDto);
  }

  async get(scope: SiteScope, id: string, db: Tx = this.db): Promise<IdeaDto> {
    return toIdeaDto(await loadIdea(db, scope, id));
  }

  create(
    scope: SiteScope,
    { personId, description = '', status = 'open', tags = [], ...input }: CreateIdeaDto,
  ): Promise<IdeaDto> {
    return this.audited.run(scope, async ({ tx, audit }) => {
      await lockPeopleShared(tx, scope);
      const author = personId ? await getPerson(tx, scope, personId) : null;
      const idea = await this.writer.create(tx, scope, author, 'team', {
        ...input,
        description,
        status,
        tags: [...new Set(tags)],
      });
      await audit('idea.created', idea.id);
      return toIdeaDto(idea);
    });
  }

  update(scope: SiteScope, id: string, input: UpdateIdeaDto, check: VersionCheck): Promise<IdeaDto> {
    return this.withIdea(scope, id, async ({ tx, audit }, idea) => {
      check(idea.version);
      if (input.status) checkNotMerged(idea);
      const changes = { ...input, tags: input.tags && [...new Set(input.tags)] };
      const fields = Object.keys(changedFields(idea, changes));
      if (fields.length > 0) {
        await this.writer.update(tx, idea, changes);
        await audit('idea.updated', id, { fields, status: input.status });
      }
      return this.get(scope, id, tx);
    });
  }

  merge(scope: SiteScope, id: string, input: MergeIdeaDto): Promise<IdeaDto> {
    return this.withIdea(scope, id, async (edit, idea) => {
      const target = await findSubject(edit.tx, scope, input);
      if (target.id === id)
        throw invalidField(
          'ideaId',
          'ideaId must name another idea, and not one that was merged into this one',
        );
      // A retry finds its work done.
      if (target.id !== targetOf(idea).id) await this.mergeInto(edit, idea, target);
      return this.get(scope, id, edit.tx);
    });
  }

  /** The item is private unless the idea's words are public already, or the request says otherwise. */
  promote(scope: SiteScope, id: string, input: PromoteDto): Promise<ItemDetailDto> {
    return this.withIdea(scope, id, async (edit, idea) => {
      checkNotMerged(idea);
      const quote = {
        title: idea.title,
        description: asMarkdown(idea.description),
        ties: idea.personId ? [idea.personId] : [],
      };
      const item = await this.quotes.createItem(scope, quote, {
        tags: idea.tags,
        private: !idea.isPublic,
        ...input,
      });
      await this.mergeInto(edit, idea, itemSubject(item.id));
      return item;
    });
  }

  delete(scope: SiteScope, id: string, check: VersionCheck): Promise<void> {
    return this.withIdea(scope, id, async ({ tx, audit }, idea) => {
      check(idea.version);
      await this.writer.delete(tx, idea);
      await audit('idea.deleted', id);
    });
  }

  private async mergeInto({ tx, audit }: AuditedContext, idea: Idea, target: Subject): Promise<void> {
    checkNotMerged(idea);
    if (target.kind === 'idea' && idea.isPublic && !(await getIdea(tx, idea, target.id)).isPublic)
      throw conflict(
        'idea_not_public',
        'The other idea is not public, so the votes and comments would disappear. Approve it first.',
      );
    await this.writer.merge(tx, idea, target);
    await audit('idea.merged', idea.id, subjectKey(target));
  }

  private withIdea<Result>(
    scope: SiteScope,
    id: string,
    work: (edit: AuditedContext, idea: Idea) => Promise<Result>,
  ): Promise<Result> {
    return this.audited.run(scope, async (edit) => {
      await lockPeople(edit.tx, scope);
      const idea = await getIdea(edit.tx, scope, id);
      await edit.tx.inboxEntry.updateMany({ where: { ideaId: id }, data: { unread: false } });
      return work(edit, idea);
    });
  }
}

function checkNotMerged(idea: Idea): void {
  const { kind, id } = targetOf(idea);
  if (idea.status === 'merged')
    throw conflict('already_merged', `This idea has been merged into the ${kind} ${id}.`);
}
