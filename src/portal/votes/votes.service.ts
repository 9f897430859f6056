import { Injectable } from '@nestjs/common';
import { Clock } from '../../platform/clock.js';
import { Database } from '../../platform/database/database.js';
import { type PublicItem, VisibleItemsService } from '../core/visible-items.service.js';
import { PortalStateService } from '../core/portal-state.service.js';
import type { KnownVisit, Visit } from '../core/visit.js';
import type { PublicVotesDto, VoteType } from './vote.dto.js';
import { listVotes } from './votes.store.js';

export type VotesOf = (item: PublicItem) => PublicVotesDto;

@Injectable()
export class VotesService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly portals: PortalStateService,
    private readonly visibleItems: VisibleItemsService,
  ) {}

  /** The same vote again takes it back, and the other one replaces it. */
  async toggle({ portal, visitor }: KnownVisit, id: string, type: VoteType): Promise<PublicVotesDto> {
    const { id: itemId, importedVotes } = await this.visibleItems.item(portal, id);
    const item = { teamId: portal.teamId, itemId };
    const own = { ...item, visitorKey: visitor.key };
    return this.db.transaction(async (tx) => {
      const where = { teamId_itemId: item };
      await tx.voteTally.createMany({ data: { ...item, siteId: portal.siteId }, skipDuplicates: true });
      await tx.voteTally.update({ where, data: { version: { increment: 1 } } });

      const before = (await tx.vote.findFirst({ where: own }))?.type;
      const after = before === type ? null : type;
      if (before) await tx.vote.deleteMany({ where: own });
      if (after) await tx.vote.create({ data: { ...own, type, createdAt: this.clock.now() } });
      const step = (counted: VoteType) => ({
        increment: Number(after === counted) - Number(before === counted),
      });
      const tally = await tx.voteTally.update({
        where,
        data: { upvotes: step('up'), downvotes: step('down') },
      });
      this.portals.noteChange(tx, portal.siteId);
      return { vote_count: tally.upvotes - tally.downvotes + (importedVotes ?? 0), user_vote: after };
    });
  }

  async of({ portal, visitor }: Visit): Promise<VotesOf> {
    const rows = await listVotes(this.db, portal, visitor?.key);
    const votes = new Map(rows.map(({ id, ...each }) => [id, each]));
    return ({ id, importedVotes }) => ({
      vote_count: (votes.get(id)?.vote_count ?? 0) + (importedVotes ?? 0),
      user_vote: votes.get(id)?.user_vote ?? null,
    });
  }
}
