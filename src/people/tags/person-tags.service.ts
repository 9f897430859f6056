import { Injectable } from '@nestjs/common';
import type { SiteRef, SiteScope } from '../../platform/access/scope.js';
import { Database } from '../../platform/database/database.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { decodeCursor, type Page, type PageQuery, POSITION, toPage } from '../../platform/http/pagination.js';
import { notFound } from '../../platform/http/problem.js';
import { AuditedTransaction } from '../../sites/audited-transaction.js';
import { lockPeople } from '../people.store.js';
import type { PersonTagDto } from './person-tag.dto.js';
import { listPersonTags, replacePersonTag } from './person-tags.store.js';

/** A tag has been renamed on every person of a site. */
export class TagRenamed {
  constructor(
    readonly site: SiteRef,
    readonly from: string,
    readonly to: string,
  ) {}
}

/** A tag exists while a person has it. */
@Injectable()
export class PersonTagsService {
  constructor(
    private readonly db: Database,
    private readonly audited: AuditedTransaction,
    private readonly events: EventBus,
  ) {}

  async list(scope: SiteScope, { cursor, limit }: PageQuery): Promise<Page<PersonTagDto>> {
    const tags = await listPersonTags(this.db, scope, decodeCursor(cursor, POSITION.text) ?? '', limit + 1);
    return toPage(tags, limit, ({ tag }) => tag);
  }

  /** Without a new name, the tag is removed. */
  replace(scope: SiteScope, tag: string, to?: string): Promise<PersonTagDto> {
    return this.audited.run(scope, async ({ tx, now, audit }) => {
      await lockPeople(tx, scope);
      const people = await replacePersonTag(tx, scope, tag, to ?? null, now);
      if (people === 0) throw notFound('tag');
      if (to) await this.events.publish(tx, new TagRenamed(scope, tag, to));
      await audit(to ? 'tag.renamed' : 'tag.deleted', scope.siteId, { tag, to, people });
      return { tag: to ?? tag, people };
    });
  }
}
