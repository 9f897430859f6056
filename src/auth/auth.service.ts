import { Injectable } from '@nestjs/common';
import type { Caller } from '../platform/access/scope.js';
import { Clock } from '../platform/clock.js';
import { Database } from '../platform/database/database.js';
import { lockName } from '../platform/database/sql.js';
import { conflict, unauthorized } from '../platform/http/problem.js';
import { TeamsService } from '../teams/teams.service.js';
import {
  type LogInDto,
  type SessionDto,
  type SignedUpDto,
  type SignUpDto,
  toUserDto,
  type WhoAmIDto,
} from './auth.dto.js';
import { hashPassword, isPasswordRight } from './passwords.js';
import { SessionsService } from './sessions.service.js';

@Injectable()
export class AuthService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly sessions: SessionsService,
    private readonly teams: TeamsService,
  ) {}

  async signUp({ email, password, name, teamName }: SignUpDto): Promise<SignedUpDto> {
    const passwordHash = await hashPassword(password);
    return this.db.transaction(async (tx) => {
      await lockName(tx, 'sign-up');
      if (await tx.user.findUnique({ where: { email } })) {
        throw conflict('email_taken', 'This address already has an account. Log in instead.');
      }
      const user = await tx.user.create({ data: { email, name, passwordHash, createdAt: this.clock.now() } });
      const team = await this.teams.create(user.id, teamName ?? 'My team');
      return { ...(await this.sessions.open(tx, user)), team };
    });
  }

  async logIn({ email, password }: LogInDto): Promise<SessionDto> {
    const user = await this.db.user.findUnique({ where: { email } });
    if (!(await isPasswordRight(password, user?.passwordHash)) || !user) {
      throw unauthorized('The email address or the password is wrong.', 'invalid_credentials');
    }
    return this.sessions.open(this.db, user);
  }

  async whoAmI(caller: Caller): Promise<WhoAmIDto> {
    const user = await this.db.user.findUniqueOrThrow({ where: { id: caller.id } });
    return { type: 'user', user: toUserDto(user), teams: await this.teams.allOf(user.id) };
  }
}
