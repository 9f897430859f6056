import { Injectable } from '@nestjs/common';
import { Clock } from '../clock.js';
import { Settings } from '../config/settings.js';
import type { Tx } from '../database/database.js';
import { advisoryLock } from '../database/sql.js';
import { forbidden, Problem } from '../http/problem.js';
import { type Quota, QUOTAS } from './quotas.js';

export interface Usage {
  used: number;
  limit: number;
}

@Injectable()
export class QuotaService {
  constructor(
    private readonly settings: Settings,
    private readonly clock: Clock,
  ) {}

  /** Throws if the team is at its limit. Call it in the transaction that adds the new record. */
  async checkQuota(tx: Tx, teamId: string, quota: Quota): Promise<void> {
    await advisoryLock(tx, `quota:${quota}:${teamId}`);
    const { used, limit } = await this.usage(tx, teamId, quota);
    if (used < limit) return;
    throw forbidden(
      `This team may have ${limit} ${QUOTAS[quota].noun}. Remove some, or ask the operator for more.`,
      'quota_exceeded',
    );
  }

  async remaining(tx: Tx, teamId: string, quota: Quota): Promise<number> {
    const { used, limit } = await this.usage(tx, teamId, quota);
    return Math.max(0, limit - used);
  }

  async usage(tx: Tx, teamId: string, quota: Quota): Promise<Usage> {
    const { setting, count } = QUOTAS[quota];
    const team = await tx.team.findUniqueOrThrow({ where: { id: teamId }, select: { quotas: true } });
    const overrides = team.quotas as Partial<Record<Quota, number>>;
    return {
      used: await count(tx, teamId, this.clock.now()),
      limit: overrides[quota] ?? this.settings.env[setting],
    };
  }
}

export const isQuotaExceeded = (error: unknown): error is Problem =>
  error instanceof Problem && error.code === 'quota_exceeded';

/** For the kinds of record of which every site may have the same small number. */
export function checkSiteLimit(count: number, max: number, noun: string): void {
  if (count >= max) throw forbidden(`A site may have ${max} ${noun}. Delete one first.`, 'quota_exceeded');
}
