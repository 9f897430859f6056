import { Injectable } from '@nestjs/common';
import {
  hasTooManyProperties,
  PERSON_LIMITS,
  type Properties,
  withPropertyChanges,
} from '../format/people/person-fields.js';
import type { SiteRef, SiteScope } from '../platform/access/scope.js';
import { Database, type Tx } from '../platform/database/database.js';
import { siteKey } from '../platform/database/sql.js';
import { changedFields } from '../platform/events/audit-event.js';
import { EventBus } from '../platform/events/event-bus.js';
import { decodeCursor, mapPage, type Page, POSITION, toPage } from '../platform/http/pagination.js';
import { conflict, invalidField } from '../platform/http/problem.js';
import type { VersionCheck } from '../platform/http/versioning.js';
import { type AuditedContext, AuditedTransaction } from '../sites/audited-transaction.js';
import { SiteUpgradeStarted } from '../sites/site-upgrade.service.js';
import { listPeople, lockPeople, refoldPeople } from './people.store.js';
import { PersonRemovalService } from './person-removal.service.js';
import {
  type MergePersonDto,
  type PeopleQuery,
  type PersonDto,
  type SavePersonDto,
  toPersonDto,
} from './person.dto.js';
import {
  addedTagsOf,
  createPerson,
  findPerson,
  getPerson,
  PeopleTagged,
  type Person,
  type PersonFields,
  updatePerson,
} from './person.js';
import { PersonSessionsService } from './identity/person-sessions.service.js';

/** What the team does with people. */
@Injectable()
export class PeopleService {
  constructor(
    private readonly db: Database,
    private readonly audited: AuditedTransaction,
    private readonly removal: PersonRemovalService,
    private readonly sessions: PersonSessionsService,
    private readonly events: EventBus,
  ) {
    events.on(SiteUpgradeStarted, (tx, { site }) => refoldPeople(tx, site));
  }

  async list(scope: SiteScope, query: PeopleQuery): Promise<Page<PersonDto>> {
    const rows = await listPeople(
      this.db,
      scope,
      query,
      query.limit + 1,
      decodeCursor(query.cursor, POSITION.id),
    );
    return mapPage(
      toPage(rows, query.limit, ({ id }) => id),
      toPersonDto,
    );
  }

  async get(scope: SiteScope, id: string): Promise<PersonDto> {
    return toPersonDto(await getPerson(this.db, scope, id));
  }

  create(scope: SiteScope, input: SavePersonDto): Promise<PersonDto> {
    return this.withLock(scope, async ({ tx, now, audit }) => {
      await checkIdentifiers(tx, scope, input, null);
      const person = await createPerson(
        tx,
        scope,
        fieldsFrom({ ...input, invited: input.invited ?? true }, null, now),
        now,
      );
      await this.events.publish(tx, new PeopleTagged(scope, [addedTagsOf(undefined, person)]));
      await audit('person.created', person.id);
      return toPersonDto(person);
    });
  }

  update(scope: SiteScope, id: string, input: SavePersonDto, check: VersionCheck): Promise<PersonDto> {
    return this.withLock(scope, async ({ tx, now, audit }) => {
      const before = await getPerson(tx, scope, id);
      check(before.version);
      await checkIdentifiers(tx, scope, input, before);
      const after = toPersonDto(await updatePerson(tx, before, fieldsFrom(input, before, now), now));
      const changes = changedFields(toPersonDto(before), after);
      const fields = Object.keys(input).filter((field) => field in changes);
      if (changes.email || changes.externalId) await this.sessions.revoke(tx, scope, { personIds: [id] });
      await this.events.publish(tx, new PeopleTagged(scope, [addedTagsOf(before, after)]));
      if (fields.length > 0) await audit('person.updated', id, { fields });
      return after;
    });
  }

  merge(scope: SiteScope, id: string, { personId }: MergePersonDto): Promise<PersonDto> {
    return this.withLock(scope, async ({ tx, audit }) => {
      const from = await getPerson(tx, scope, id);
      const into = await getPerson(tx, scope, personId);
      if (id === personId) throw invalidField('personId', 'personId must name another person');
      if (from.externalId && into.externalId)
        throw conflict(
          'different_users',
          'The site knows these two by different ids. Remove the id of one of them first.',
        );
      await audit('person.merged', id, { personId });
      return toPersonDto(await this.removal.merge(tx, from, into));
    });
  }

  erase(scope: SiteScope, id: string, check: VersionCheck): Promise<void> {
    return this.withLock(scope, async ({ tx, audit }) => {
      const person = await getPerson(tx, scope, id);
      check(person.version);
      await this.removal.erase(tx, person);
      await audit('person.erased', id);
    });
  }

  private withLock<Result>(
    scope: SiteScope,
    work: (edit: AuditedContext) => Promise<Result>,
  ): Promise<Result> {
    return this.audited.run(scope, async (edit) => {
      await lockPeople(edit.tx, scope);
      return work(edit);
    });
  }
}

async function checkIdentifiers(
  tx: Tx,
  site: SiteRef,
  input: SavePersonDto,
  stored: Person | null,
): Promise<void> {
  for (const field of ['externalId', 'email'] as const) {
    const value = input[field];
    const holder =
      value && value !== stored?.[field] && (await findPerson(tx, { ...siteKey(site), [field]: value }));
    if (holder)
      throw conflict(
        'person_exists',
        `The person ${holder.id} already has this ${field}. Edit that person, or merge the two.`,
      );
  }
}

function fieldsFrom(
  { blocked, tags, properties: changes, ...fields }: SavePersonDto,
  stored: Person | null,
  now: Date,
): PersonFields {
  const properties = changes && withPropertyChanges((stored?.properties ?? {}) as Properties, changes);
  if (properties && hasTooManyProperties(properties))
    throw invalidField(
      'properties',
      `properties must have at most ${PERSON_LIMITS.properties} entries, with the stored ones`,
    );
  return {
    ...fields,
    properties,
    tags: tags && [...new Set(tags)],
    emailVerifiedAt: fields.email === undefined || fields.email === stored?.email ? undefined : null,
    blockedAt: blocked === undefined ? undefined : blocked ? (stored?.blockedAt ?? now) : null,
  };
}
