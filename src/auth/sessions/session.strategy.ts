import { Injectable } from '@nestjs/common';
import { PassportStrategy } from '@nestjs/passport';
import type { FastifyRequest } from 'fastify';
import { Strategy } from 'passport-jwt';
import { Settings } from '../../platform/config/settings.js';
import { credentialOf } from './credential.js';
import type { SessionClaims } from './sessions.service.js';
import { signingKey } from './signing-key.js';

/**
 * Only verifies the token. Passport keeps its strategies for the whole process, which in tests holds several
 * applications, so the guard looks the session up in its own database.
 */
@Injectable()
export class SessionStrategy extends PassportStrategy(Strategy, 'session-token') {
  constructor(settings: Settings) {
    super({
      jwtFromRequest: (request: FastifyRequest) => credentialOf(request)?.value ?? null,
      // passport-jwt passes it on to jsonwebtoken, which takes more kinds of key than passport-jwt's types say.
      secretOrKey: signingKey(settings) as unknown as Buffer,
      algorithms: ['HS256'],
    });
  }

  validate(claims: SessionClaims): SessionClaims {
    return claims;
  }
}
