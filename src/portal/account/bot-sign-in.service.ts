import { Injectable } from '@nestjs/common';
import { IdentityService } from '../../people/identity/identity.service.js';
import { type PersonSession, PersonSessionsService } from '../../people/identity/person-sessions.service.js';
import { lockPeople } from '../../people/people.store.js';
import { randomVisitorKey } from '../../people/person.js';
import { Clock } from '../../platform/clock.js';
import { Database } from '../../platform/database/database.js';
import { rowKey, siteKey } from '../../platform/database/sql.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { sha256 } from '../../platform/hash.js';
import { forbidden, unauthorized } from '../../platform/http/problem.js';
import { RateLimitService } from '../../platform/limits/rate-limit.service.js';
import { PortalUrlRequested } from '../../sign-in/bot/bot-sign-in-dialog.js';
import { BotSignInsService, signInStatusOf } from '../../sign-in/bot/bot-sign-ins.service.js';
import type { BotLinkDto } from '../../sign-in/settings/sign-in-settings.dto.js';
import { notAdmitted } from '../core/admission.js';
import { PortalStateService } from '../core/portal-state.service.js';
import type { Visit } from '../core/visit.js';
import { mayBeTold } from '../../publishing/admission.store.js';

const deadLink = () =>
  unauthorized('This sign-in has been cancelled or has expired. Start again.', 'invalid_link');

/** Signs visitors in to a portal through the site's bot. Only the browser that has started a sign-in can finish it. */
@Injectable()
export class PortalBotSignIn {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly limits: RateLimitService,
    private readonly signIns: BotSignInsService,
    private readonly identity: IdentityService,
    private readonly sessions: PersonSessionsService,
    portals: PortalStateService,
    events: EventBus,
  ) {
    events.on(PortalUrlRequested, async (tx, request) => {
      const portal = await portals.ofSite(request.site, tx);
      if (portal?.botSignIn) request.url = portal.url;
    });
  }

  /** Gives the token that the other steps need. */
  async start(visit: Visit): Promise<string> {
    const visitorKey = visitorKeyOf(visit);
    await this.limits.consume('botSignInsByIp', visit.network);
    return (await this.signIns.start(visit.portal, { visitorKey })).token;
  }

  async read(visit: Visit, token: string): Promise<{ isPending: boolean; links: BotLinkDto[] }> {
    const where = { ...siteKey(visit.portal), linkHash: sha256(token), visitorKey: visitorKeyOf(visit) };
    const row = await this.db.botSignIn.findFirst({ where });
    const status = row && signInStatusOf(row, this.clock.now());
    if (status !== 'pending' && status !== 'completed') throw deadLink();
    return {
      isPending: status === 'pending',
      links: await this.signIns.linksOf(this.db, visit.portal, token),
    };
  }

  finish(visit: Visit, token: string): Promise<PersonSession> {
    const { portal } = visit;
    const visitorKey = visitorKeyOf(visit);
    return this.db.teamTransaction(portal, async (tx) => {
      await lockPeople(tx, portal);
      const row = await this.signIns.spend(tx, portal, { linkHash: sha256(token), visitorKey });
      if (!row) throw deadLink();
      if (!mayBeTold(portal, row.person)) throw notAdmitted();
      const person = await this.identity.adoptVisitor(tx, row.person, visitorKey);
      // The chat may have been subscribed from another browser, which must not see what is done here.
      if (person.anonymous)
        await tx.person.update({ where: rowKey(person), data: { visitorKey: randomVisitorKey() } });
      return this.sessions.start(tx, person, 'bot', visitorKey);
    });
  }
}

function visitorKeyOf({ portal, visitor }: Visit): string {
  if (!portal.botSignIn)
    throw forbidden('This portal does not offer sign-in through a bot.', 'bot_sign_in_off');
  if (!visitor) throw deadLink();
  return visitor.key;
}
