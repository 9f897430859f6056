import { Injectable } from '@nestjs/common';
import { JwtService } from '@nestjs/jwt';
import { LAST_USE_PRECISION } from '../../api-keys/key-authenticator.js';
import type { SignedInUser } from '../../platform/access/scope.js';
import { CleanupService } from '../../platform/cleanup/cleanup.service.js';
import { addMs, Clock, DAY, SECOND } from '../../platform/clock.js';
import { Settings } from '../../platform/config/settings.js';
import { Database, type Row, type Tx } from '../../platform/database/database.js';
import { mapPage, NEWEST_FIRST, pageBy, PageQuery, type Page } from '../../platform/http/pagination.js';
import { notFound } from '../../platform/http/problem.js';
import { toUserDto, type SessionDto } from '../auth.dto.js';
import { ActiveSessionDto, toActiveSessionDto, type SessionMethod } from './active-session.dto.js';
import { recordSessionUse } from './sessions.store.js';
import type { SignInOrigin } from './sign-in-origin.js';

const LIFETIME = 7 * DAY;

export interface SessionClaims {
  sub: string;
  sid: string;
}

/**
 * A token holds the id of a session row, which is looked up on every request. Ending a session therefore takes effect
 * at once.
 */
@Injectable()
export class SessionsService {
  constructor(
    private readonly db: Database,
    private readonly jwt: JwtService,
    private readonly clock: Clock,
    private readonly settings: Settings,
    cleanup: CleanupService,
  ) {
    cleanup.register('sessions', async (now) => {
      return (await db.session.deleteMany({ where: { expiresAt: { lt: now } } })).count;
    });
  }

  async open(
    tx: Tx,
    user: Row.User,
    method: SessionMethod,
    { ip, userAgent }: SignInOrigin,
  ): Promise<SessionDto> {
    const createdAt = this.clock.now();
    const expiresAt = addMs(createdAt, LIFETIME);
    const { id } = await tx.session.create({
      data: { userId: user.id, method, ip, userAgent, createdAt, lastUsedAt: createdAt, expiresAt },
    });
    const claims: SessionClaims = { sub: user.id, sid: id };
    return {
      token: this.jwt.sign(claims, { expiresIn: LIFETIME / SECOND }),
      expiresAt,
      user: toUserDto(user),
    };
  }

  async end({ sessionId }: SignedInUser): Promise<void> {
    await this.db.session.deleteMany({ where: { id: sessionId } });
  }

  async list({ id, sessionId }: SignedInUser, query: PageQuery): Promise<Page<ActiveSessionDto>> {
    const sessions = await pageBy(NEWEST_FIRST, query, (page) =>
      this.db.session.findMany({ ...page, where: { ...page.where, ...this.validFor(id) } }),
    );
    return mapPage(sessions, (session) => toActiveSessionDto(session, sessionId));
  }

  async revoke(user: SignedInUser, id: string): Promise<void> {
    const { count } = await this.db.session.deleteMany({ where: { userId: user.id, id } });
    if (count === 0) throw notFound('session');
  }

  async endAllOf(tx: Tx, userId: string, exceptId?: string): Promise<void> {
    await tx.session.deleteMany({ where: { userId, id: { not: exceptId } } });
  }

  async isValid(token: string): Promise<boolean> {
    const claims = await this.jwt
      .verifyAsync<SessionClaims>(token, { algorithms: ['HS256'] })
      .catch(() => null);
    return claims !== null && (await this.find(claims)) !== null;
  }

  async find({ sub, sid }: SessionClaims): Promise<SignedInUser | null> {
    const where = { id: sid, ...this.validFor(sub) };
    const session = await this.db.session.findUnique({ where, select: { lastUsedAt: true } });
    if (!session) return null;
    const now = this.clock.now();
    if (!session.lastUsedAt || session.lastUsedAt < addMs(now, -LAST_USE_PRECISION))
      await recordSessionUse(this.db, sid, now);
    return { type: 'user', id: sub, sessionId: sid };
  }

  /** Once the operator requires single sign-on, sessions that were opened in another way no longer count. */
  private validFor(userId: string) {
    const method = this.settings.requiresSso ? ('sso' as const) : undefined;
    return { userId, method, expiresAt: { gt: this.clock.now() } };
  }
}
