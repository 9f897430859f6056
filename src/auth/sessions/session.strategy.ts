import { Injectable } from '@nestjs/common';
import { PassportStrategy } from '@nestjs/passport';
import type { FastifyRequest } from 'fastify';
import { Strategy } from 'passport-jwt';
import type { SignedInUser } from '../../platform/access/scope.js';
import { Settings } from '../../platform/config/settings.js';
import { credentialOf } from './credential.js';
import { type SessionClaims, SessionsService } from './sessions.service.js';

@Injectable()
export class SessionStrategy extends PassportStrategy(Strategy, 'session-token') {
  constructor(
    settings: Settings,
    private readonly sessions: SessionsService,
  ) {
    super({
      jwtFromRequest: (request: FastifyRequest) => credentialOf(request)?.value ?? null,
      secretOrKey: settings.env.COPPER_JWT_SECRET,
      algorithms: ['HS256'],
    });
  }

  validate(claims: SessionClaims): Promise<SignedInUser | null> {
    return this.sessions.find(claims);
  }
}
