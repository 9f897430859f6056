import { Injectable } from '@nestjs/common';
import { Database, type Tx } from '../database/database.js';
import { EventBus } from '../events/event-bus.js';
import { withoutAddress } from '../../format/values/email.js';

interface Owner {
  teamId: string;
  siteId?: string;
}

/** Whoever stores copies removes those that have one of these ties. */
export class CopiesWithdrawn {
  readonly ties: string[];

  constructor(
    readonly owner: Owner,
    private readonly withdrawn: Set<string>,
  ) {
    this.ties = [...withdrawn];
  }

  /** For Prisma's `where`. */
  get where() {
    return { teamId: this.owner.teamId, ties: { hasSome: this.ties } };
  }

  covers(ties: string[]): boolean {
    return ties.some((tie) => this.withdrawn.has(tie));
  }
}

/** A record has lost an erased person's address. Its copies stay, because it is someone else's, and lose the address too. */
export class CopiesRedacted {
  constructor(
    readonly teamId: string,
    readonly recordId: string,
    readonly redact: (text: string) => string,
  ) {}

  /** For Prisma's `where`. */
  get where() {
    return { teamId: this.teamId, ties: { has: this.recordId } };
  }

  redactJson(json: string): string {
    return toRedactedJson(JSON.parse(json), this.redact);
  }
}

/** Writes JSON in which every text has gone through `redact`. */
export const toRedactedJson = (document: unknown, redact: (text: string) => string): string =>
  JSON.stringify(document, (_, value: unknown) => (typeof value === 'string' ? redact(value) : value));

/** Takes back the copies of what has been erased or deleted. ties.ts explains how they are found. */
@Injectable()
export class CopiesService {
  private readonly gathered = new WeakMap<Tx, Map<string, Set<string>>>();

  constructor(
    private readonly db: Database,
    private readonly events: EventBus,
  ) {}

  redact(tx: Tx, { teamId, id }: { teamId: string; id: string }, email: string): Promise<void> {
    return this.events.publish(tx, new CopiesRedacted(teamId, id, (text) => withoutAddress(text, email)));
  }

  /**
   * It acts once, at the very end of the transaction. So it also finds the copies that this transaction makes, and
   * those of any other that it has waited for.
   */
  withdraw(tx: Tx, { teamId, siteId }: Owner, ties: string[]): void {
    if (ties.length === 0) return;
    const byOwner = this.gathered.get(tx) ?? new Map<string, Set<string>>();
    this.gathered.set(tx, byOwner);
    const key = siteId ?? teamId;
    const earlier = byOwner.get(key);
    if (earlier) return ties.forEach((tie) => earlier.add(tie));

    const all = new Set(ties);
    byOwner.set(key, all);
    this.db.lastBeforeCommit(tx, () => {
      byOwner.delete(key);
      return this.events.publish(tx, new CopiesWithdrawn({ teamId, siteId }, all));
    });
  }
}
