import { Injectable } from '@nestjs/common';
import { PassportStrategy } from '@nestjs/passport';
import type { FastifyRequest } from 'fastify';
import { Strategy } from 'passport-jwt';
import type { SignedInUser } from '../../platform/access/scope.js';
import { Settings } from '../../platform/config/settings.js';
import { credentialOf } from './credential.js';
import { type SessionClaims, SessionsService } from './sessions.service.js';
import { signingKey } from './signing-key.js';

@Injectable()
export class SessionStrategy extends PassportStrategy(Strategy, 'session-token') {
  constructor(
    settings: Settings,
    private readonly sessions: SessionsService,
  ) {
    super({
      jwtFromRequest: (request: FastifyRequest) => credentialOf(request)?.value ?? null,
      // passport-jwt passes it on to jsonwebtoken, which takes more kinds of key than passport-jwt's types say.
      secretOrKey: signingKey(settings) as unknown as Buffer,
      algorithms: ['HS256'],
    });
  }

  validate(claims: SessionClaims): Promise<SignedInUser | null> {
    return this.sessions.find(claims);
  }
}
