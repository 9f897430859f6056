import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { slugFromName } from '../platform/access/reference.js';
import { Clock } from '../platform/clock.js';
import { Database } from '../platform/database/database.js';
import { lockName } from '../platform/database/sql.js';
import { type TeamDto, toTeamDto } from './team.dto.js';

@Injectable()
export class TeamsService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
  ) {}

  create(ownerId: string, name: string): Promise<TeamDto> {
    return this.db.transaction(async (tx) => {
      const wanted = slugFromName(name, 'team');
      await lockName(tx, `team-slug:${wanted}`);
      const isTaken = (await tx.team.count({ where: { slug: wanted } })) > 0;
      // Random, because a counter would tell strangers how many teams share a name.
      const slug = isTaken ? `${wanted}-${randomBytes(4).toString('hex')}` : wanted;
      const createdAt = this.clock.now();
      const memberships = { create: { userId: ownerId, role: 'owner' as const, createdAt } };
      return toTeamDto(await tx.team.create({ data: { slug, name, createdAt, memberships } }), 'owner');
    });
  }

  async allOf(userId: string): Promise<TeamDto[]> {
    const memberships = await this.db.membership.findMany({
      where: { userId },
      include: { team: true },
      orderBy: { teamId: 'asc' },
    });
    return memberships.map(({ team, role }) => toTeamDto(team, role));
  }
}
