import { Injectable } from '@nestjs/common';
import { Clock } from '../clock.js';
import { Settings } from '../config/settings.js';
import type { Tx } from '../database/database.js';
import { lockName } from '../database/sql.js';
import { forbidden } from '../http/problem.js';

const NOUNS = {
  sites: 'sites',
  members: 'members and invitations',
  apiKeys: 'API keys',
  webhooks: 'webhooks',
};

export type Quota = keyof typeof NOUNS;

export interface Usage {
  used: number;
  limit: number;
}

@Injectable()
export class Quotas {
  constructor(
    private readonly settings: Settings,
    private readonly clock: Clock,
  ) {}

  /** Refuses one more if the team is at its limit. Call it in the transaction that adds the one. */
  async claim(tx: Tx, teamId: string, quota: Quota): Promise<void> {
    await lockName(tx, `quota:${quota}:${teamId}`);
    const { used, limit } = await this.usage(tx, teamId, quota);
    if (used < limit) return;
    throw forbidden(
      `This team may have ${limit} ${NOUNS[quota]}. Remove some, or ask the operator for more.`,
      'quota_exceeded',
    );
  }

  async usage(tx: Tx, teamId: string, quota: Quota): Promise<Usage> {
    const { env } = this.settings;
    const defaults = {
      sites: env.COPPER_QUOTA_SITES,
      members: env.COPPER_QUOTA_MEMBERS,
      apiKeys: env.COPPER_QUOTA_API_KEYS,
      webhooks: env.COPPER_QUOTA_WEBHOOKS,
    };
    const { quotas } = await tx.team.findUniqueOrThrow({ where: { id: teamId }, select: { quotas: true } });
    return {
      used: await this.count(tx, teamId, quota),
      limit: (quotas as Partial<Record<Quota, number>>)[quota] ?? defaults[quota],
    };
  }

  private async count(tx: Tx, teamId: string, quota: Quota): Promise<number> {
    const unexpired = { expiresAt: { gt: this.clock.now() } };
    switch (quota) {
      case 'sites':
        return tx.site.count({ where: { teamId } });
      case 'webhooks':
        return tx.webhook.count({ where: { teamId } });
      case 'members':
        return (
          (await tx.membership.count({ where: { teamId } })) +
          (await tx.invitation.count({ where: { teamId, ...unexpired } }))
        );
      case 'apiKeys':
        return tx.apiKey.count({ where: { teamId, revokedAt: null, OR: [{ expiresAt: null }, unexpired] } });
    }
  }
}
