import { Injectable } from '@nestjs/common';
import { JwtService } from '@nestjs/jwt';
import type { SignedInUser } from '../../platform/access/scope.js';
import { Clock, DAY, addMs, SECOND } from '../../platform/clock.js';
import { Database, type Row, type Tx } from '../../platform/database/database.js';
import { CleanupService } from '../../platform/cleanup/cleanup.service.js';
import { type SessionDto, toUserDto } from '../auth.dto.js';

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
    cleanup: CleanupService,
  ) {
    cleanup.register('sessions', async (now) => {
      return (await db.session.deleteMany({ where: { expiresAt: { lt: now } } })).count;
    });
  }

  async open(tx: Tx, user: Row.User): Promise<SessionDto> {
    const createdAt = this.clock.now();
    const expiresAt = addMs(createdAt, LIFETIME);
    const { id } = await tx.session.create({ data: { userId: user.id, createdAt, expiresAt } });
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
    const where = { id: sid, userId: sub, expiresAt: { gt: this.clock.now() } };
    const session = await this.db.session.findUnique({ where, select: { id: true } });
    return session && { type: 'user', id: sub, sessionId: sid };
  }
}
