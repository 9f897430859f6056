import { Injectable } from '@nestjs/common';
import type { Subject } from '../../ideas/subject.js';
import type { VoteType } from '../../ideas/votes/votes.store.js';
import { VotingService } from '../../ideas/votes/voting.service.js';
import { idOrNobody } from '../../people/person.js';
import { Database } from '../../platform/database/database.js';
import { PublicTransaction } from '../core/public-transaction.js';
import { type PublicItem, VisibleItemsService } from '../core/visible-items.service.js';
import { findVisibleSubject } from '../core/visible-subject.js';
import type { Visit } from '../core/visit.js';
import type { PublicVotesDto } from './vote.dto.js';
import { listItemVotes } from './votes.store.js';

export type VotesOf = (item: PublicItem) => PublicVotesDto;

@Injectable()
export class VotesService {
  constructor(
    private readonly db: Database,
    private readonly asVisitor: PublicTransaction,
    private readonly visibleItems: VisibleItemsService,
    private readonly voting: VotingService,
  ) {}

  /** The same vote again takes it back, and the other one replaces it. */
  toggle(visit: Visit, named: Subject, type: VoteType): Promise<PublicVotesDto> {
    return this.cast(visit, named, (before) => (before === type ? null : type));
  }

  async cast(
    visit: Visit,
    named: Subject,
    choose: (before: VoteType | null) => VoteType | null,
  ): Promise<PublicVotesDto> {
    const items = await this.visibleItems.of(visit.portal);
    return this.asVisitor.takePart(visit, async ({ tx, person }) => {
      const subject = await findVisibleSubject(tx, visit, items, named);
      const vote = await this.voting.cast(tx, visit.portal, subject, person.id, choose);
      return {
        vote_count: vote.upvotes - vote.downvotes + (items.get(subject.id)?.importedVotes ?? 0),
        user_vote: vote.type,
      };
    });
  }

  async of({ portal, person }: Visit): Promise<VotesOf> {
    const rows = await listItemVotes(this.db, portal, idOrNobody(person));
    const votes = new Map(rows.map(({ id, ...each }) => [id, each]));
    return ({ id, importedVotes }) => ({
      vote_count: (votes.get(id)?.vote_count ?? 0) + (importedVotes ?? 0),
      user_vote: votes.get(id)?.user_vote ?? null,
    });
  }
}
