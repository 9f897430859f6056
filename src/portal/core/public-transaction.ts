import { Injectable } from '@nestjs/common';
import { type PersonContext, PersonTransaction } from '../../people/person-transaction.js';
import { checkNotBlocked, signInRequired } from './admission.js';
import { PortalStateService } from './portal-state.service.js';
import type { Visit } from './visit.js';

/** Runs what a visit's person does in one transaction, and stores that person if they are new. */
@Injectable()
export class PublicTransaction {
  constructor(
    private readonly transaction: PersonTransaction,
    private readonly portals: PortalStateService,
  ) {}

  run<Result>(
    { portal, person, isSignedIn, visitor, language }: Visit,
    work: (context: PersonContext) => Promise<Result>,
  ): Promise<Result> {
    return this.transaction.run(
      { site: portal, personId: isSignedIn ? person?.id : undefined, visitorKey: visitor?.key, language },
      work,
    );
  }

  /** For what others see: votes, ideas and comments. */
  async takePart<Result>(visit: Visit, work: (context: PersonContext) => Promise<Result>): Promise<Result> {
    checkNotBlocked(visit);
    if (visit.portal.requiresSignIn && !visit.isSignedIn) throw signInRequired('Sign in to take part.');
    return this.run(visit, (context) => {
      this.portals.noteChange(context.tx, visit.portal.siteId);
      return work(context);
    });
  }
}
