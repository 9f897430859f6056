import { Injectable } from '@nestjs/common';
import { IdentityService } from '../../people/identity/identity.service.js';
import { PersonSessionsService } from '../../people/identity/person-sessions.service.js';
import type { SiteRef } from '../../platform/access/scope.js';
import { sha256 } from '../../platform/hash.js';
import { checkAdmitted } from './admission.js';
import { PortalStateService } from './portal-state.service.js';
import type { Visit, Visitor } from './visit.js';

export const visitorOf = ({ siteId }: SiteRef, visitorId: string | undefined): Visitor | null => {
  const id = visitorId?.toLowerCase();
  return id ? { id, key: sha256(`${siteId}:${id}`).slice(0, 32) } : null;
};

/** Finds the person behind a request's credentials. */
@Injectable()
export class VisitResolver {
  constructor(
    private readonly portals: PortalStateService,
    private readonly identity: IdentityService,
    private readonly sessions: PersonSessionsService,
  ) {}

  async identify(visit: Visit): Promise<Visit> {
    const { portal, visitor } = visit;
    const { token, sessionCookie, mergesVisitor } = visit.credentials;
    let person = token ? await this.identity.authenticate(portal, token) : null;
    if (person && visitor && mergesVisitor)
      person = await this.identity.adoptVisitorIfKnown(person, visitor.key);
    if (!token && sessionCookie) person = await this.sessions.findPerson(portal, sessionCookie);
    if (person) return { ...visit, person, isSignedIn: true };
    return {
      ...visit,
      person: visitor && (await this.identity.findVisitor(portal, visitor.key)),
      isSignedIn: false,
    };
  }

  /** For a request that stays open. It throws if the same request would now be refused. */
  async renew(earlier: Visit): Promise<Visit> {
    // The browser may have another user by now, whose visitor must not be merged into this one.
    const credentials = { ...earlier.credentials, mergesVisitor: false };
    const visit = await this.identify({
      ...earlier,
      credentials,
      portal: await this.portals.bySlug(earlier.portal.slug),
    });
    checkAdmitted(visit);
    return visit;
  }
}
