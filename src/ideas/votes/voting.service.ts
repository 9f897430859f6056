import { Injectable } from '@nestjs/common';
import { lockPeopleShared } from '../../people/people.store.js';
import { PersonRemoving } from '../../people/person-removal.service.js';
import { toPersonDto } from '../../people/person.dto.js';
import { getPerson, type Person, WITHOUT_SEARCH_COLUMNS } from '../../people/person.js';
import type { SiteRef, SiteScope } from '../../platform/access/scope.js';
import { Clock } from '../../platform/clock.js';
import { Database, type Tx } from '../../platform/database/database.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { decodeCursor, type Page, type PageQuery, POSITION, toPage } from '../../platform/http/pagination.js';
import { orNotFound } from '../../platform/http/problem.js';
import { AuditedTransaction } from '../../sites/audited-transaction.js';
import { findSubject, type Subject } from '../subject.js';
import type { RecordVoteDto, VoteCountsDto, VoterDto } from './voter.dto.js';
import {
  findVote,
  listVotes,
  lockVotes,
  recountVotes,
  saveVote,
  type VoteCounts,
  type VoteType,
} from './votes.store.js';

/** Votes for ideas and items. */
@Injectable()
export class VotingService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly audited: AuditedTransaction,
    events: EventBus,
  ) {
    events.on(PersonRemoving, (tx, { person }) => this.recountAfterRemoval(tx, person));
  }

  /** `decide` gets the person's vote so far, and gives the new one. The caller holds a lock on the site's people. */
  async cast(
    tx: Tx,
    site: SiteRef,
    subject: Subject,
    personId: string,
    decide: (before: VoteType | null) => VoteType | null,
  ): Promise<VoteCounts & { type: VoteType | null }> {
    const now = this.clock.now();
    await lockVotes(tx, site, subject);
    const before = await findVote(tx, site, subject, personId);
    const type = decide(before);
    if (type !== before) await saveVote(tx, site, subject, personId, type, now);
    const [counts] = await recountVotes(tx, site, subject.kind, [subject.id], now);
    return { ...orNotFound(counts, subject.kind), type };
  }

  recordOnBehalf(
    scope: SiteScope,
    ids: { ideaId?: string; itemId?: string },
    { personId, type }: RecordVoteDto,
  ): Promise<VoteCountsDto> {
    return this.audited.run(scope, async ({ tx, audit }) => {
      await lockPeopleShared(tx, scope);
      const subject = await findSubject(tx, scope, ids);
      await getPerson(tx, scope, personId);
      const { upvotes, downvotes } = await this.cast(tx, scope, subject, personId, () => type);
      await audit('vote.recorded', subject.id, { personId, type });
      return { upvotes, downvotes };
    });
  }

  async listVoters(
    scope: SiteScope,
    ids: { ideaId?: string; itemId?: string },
    { cursor, limit }: PageQuery,
  ): Promise<Page<VoterDto>> {
    const subject = await findSubject(this.db, scope, ids);
    const rows = await listVotes(this.db, scope, subject, limit + 1, decodeCursor(cursor, POSITION.id));
    const { data, nextCursor } = toPage(rows, limit, ({ personId }) => personId);
    const people = await this.db.person.findMany({
      where: { teamId: scope.teamId, id: { in: data.map(({ personId }) => personId) } },
      omit: WITHOUT_SEARCH_COLUMNS,
    });
    const voters = data.flatMap(({ personId, ...vote }) =>
      people.filter(({ id }) => id === personId).map((person) => ({ person: toPersonDto(person), ...vote })),
    );
    return { data: voters, nextCursor };
  }

  private async recountAfterRemoval(tx: Tx, person: Person): Promise<void> {
    const where = { personId: person.id };
    const itemIds = (await tx.vote.findMany({ where })).map(({ itemId }) => itemId);
    const ideaIds = (await tx.ideaVote.findMany({ where })).map(({ ideaId }) => ideaId);
    this.db.beforeCommit(tx, async () => {
      if (itemIds.length > 0) await recountVotes(tx, person, 'item', itemIds, this.clock.now());
      if (ideaIds.length > 0) await recountVotes(tx, person, 'idea', ideaIds, this.clock.now());
    });
  }
}
