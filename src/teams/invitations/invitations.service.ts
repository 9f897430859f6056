import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { Origin, TeamScope } from '../../platform/access/scope.js';
import { CleanupService } from '../../platform/cleanup/cleanup.service.js';
import { Clock, DAY, addMs } from '../../platform/clock.js';
import { Database, type Row, type Tx } from '../../platform/database/database.js';
import { AuditEvent } from '../../platform/events/audit-event.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { sha256 } from '../../platform/hash.js';
import { mapPage, NEWEST_FIRST, type Page, pageBy, type PageQuery } from '../../platform/http/pagination.js';
import { conflict, forbidden, orNotFound, Problem } from '../../platform/http/problem.js';
import { PublicUrlService } from '../../platform/http/public-url.service.js';
import { QuotaService } from '../../platform/limits/quota.service.js';
import { toSingleLine } from '../../platform/mail/mail.js';
import { MailService } from '../../platform/mail/mail.service.js';
import { checkMayHandle } from '../members/members.service.js';
import { type TeamDto, toTeamDto } from '../team.dto.js';
import { lockTeam } from '../teams.store.js';
import {
  type InvitationDto,
  type InvitationPreviewDto,
  type InviteDto,
  toInvitationDto,
} from './invitation.dto.js';
import { accountTie } from '../../platform/copies/ties.js';

const LIFETIME_DAYS = 7;

@Injectable()
export class InvitationsService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly events: EventBus,
    private readonly quotas: QuotaService,
    private readonly mailer: MailService,
    private readonly publicUrl: PublicUrlService,
    cleanup: CleanupService,
  ) {
    cleanup.register(
      'invitations',
      async (now) => (await db.invitation.deleteMany({ where: { expiresAt: { lt: now } } })).count,
    );
  }

  async list({ teamId }: TeamScope, query: PageQuery): Promise<Page<InvitationDto>> {
    const invitations = await pageBy(NEWEST_FIRST, query, (page) =>
      this.db.invitation.findMany({ ...page, where: { ...page.where, teamId, ...this.unexpired } }),
    );
    return mapPage(invitations, toInvitationDto);
  }

  /** Inviting an address again replaces its invitation. The token goes only into the mail, so it proves the address. */
  invite(scope: TeamScope, { email, role }: InviteDto): Promise<InvitationDto> {
    checkMayHandle(scope, role);
    return this.db.transaction(async (tx) => {
      const { teamId, actor } = scope;
      await lockTeam(tx, teamId);
      if (await tx.membership.findFirst({ where: { teamId, user: { email } } })) {
        throw conflict('already_member', `${email} is a member already.`);
      }
      await tx.invitation.deleteMany({ where: { teamId, email } });
      await this.quotas.checkQuota(tx, teamId, 'members');

      const token = randomBytes(32).toString('base64url');
      const createdAt = this.clock.now();
      const invitation = await tx.invitation.create({
        data: {
          teamId,
          email,
          role,
          tokenHash: sha256(token),
          invitedById: actor.id,
          createdAt,
          expiresAt: addMs(createdAt, LIFETIME_DAYS * DAY),
        },
        include: { invitedBy: { include: { team: true, user: true } } },
      });
      await this.sendMail(tx, invitation, invitation.invitedBy, token);
      await this.events.publish(
        tx,
        new AuditEvent(scope, 'invitation.created', invitation.id, { email, role }),
      );
      return toInvitationDto(invitation);
    });
  }

  withdraw(scope: TeamScope, id: string): Promise<void> {
    return this.db.transaction(async (tx) => {
      const where = { teamId_id: { teamId: scope.teamId, id } };
      const { email, role } = orNotFound(await tx.invitation.findUnique({ where }), 'invitation');
      await tx.invitation.delete({ where });
      await this.events.publish(tx, new AuditEvent(scope, 'invitation.withdrawn', id, { email, role }));
    });
  }

  async preview(token: string): Promise<InvitationPreviewDto> {
    const { email, role, team } = await this.find(this.db, token);
    return { email, role, teamName: team.name };
  }

  async isInvited(tx: Tx, email: string): Promise<boolean> {
    return (await tx.invitation.count({ where: { email, ...this.unexpired } })) > 0;
  }

  async findFor(tx: Tx, email: string, token: string): Promise<Row.Invitation & { team: Row.Team }> {
    const invitation = await this.find(tx, token);
    if (invitation.email === email) return invitation;
    throw forbidden(`This invitation is for ${invitation.email}. Use that address.`, 'wrong_account');
  }

  async accept(tx: Tx, user: Row.User, token: string, origin: Origin): Promise<TeamDto> {
    const { id, teamId, role, team } = await this.findFor(tx, user.email, token);
    await lockTeam(tx, teamId);
    await tx.invitation.delete({ where: { teamId_id: { teamId, id } } });
    await tx.membership.create({ data: { teamId, userId: user.id, role, createdAt: this.clock.now() } });
    const scope = { ...origin, teamId, actor: { type: 'user', id: user.id } as const };
    await this.events.publish(
      tx,
      new AuditEvent(scope, 'member.joined', user.id, { role, invitationId: id }),
    );
    return toTeamDto(team, role);
  }

  private get unexpired() {
    return { expiresAt: { gt: this.clock.now() } };
  }

  private async find(tx: Tx, token: string): Promise<Row.Invitation & { team: Row.Team }> {
    const where = { tokenHash: sha256(token), ...this.unexpired };
    const invitation = await tx.invitation.findUnique({
      where,
      include: { invitedBy: { include: { team: true } } },
    });
    if (invitation) return { ...invitation, team: invitation.invitedBy.team };
    throw new Problem(
      404,
      'not_found',
      'This invitation has expired, been used or been withdrawn. Ask for a new one.',
    );
  }

  private async sendMail(
    tx: Tx,
    { email, role }: Row.Invitation,
    { team, user }: { team: Row.Team; user: Row.User },
    token: string,
  ): Promise<void> {
    const teamName = toSingleLine(team.name);
    // The token is in the URL's fragment, so that it appears in no server's log.
    const text = `${user.email} has invited you to the team "${teamName}" on Copper, as ${role}.

To accept, open this link within ${LIFETIME_DAYS} days:
${this.publicUrl.of(`/invitation#${token}`)}

If you do not know them, ignore this mail.
`;
    await this.mailer.send(
      tx,
      { to: email, subject: `Join "${teamName}" on Copper`, text },
      { owner: { teamId: team.id }, ties: [accountTie(email)] },
    );
  }
}
