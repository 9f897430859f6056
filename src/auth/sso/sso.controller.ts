import { Body, Controller, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access } from '../../platform/access/access.js';
import { ApiReturns } from '../../platform/http/operation.js';
import { RateLimit } from '../../platform/limits/rate-limit.service.js';
import { SessionDto } from '../auth.dto.js';
import { SetsSessionCookie } from '../sessions/credential.js';
import { SignInRequestOrigin, type SignInOrigin } from '../sessions/sign-in-origin.js';
import { SsoLogInDto } from './sso.dto.js';
import { SsoService } from './sso.service.js';

@ApiTags('Sign-in')
@RateLimit('signInsByIp')
@Controller('api/v1/auth')
export class SsoController {
  constructor(private readonly sso: SsoService) {}

  @Post('sso-login')
  @Access('public')
  @ApiReturns.one(SessionDto, 'Finish a single sign-on for an account with two-factor authentication')
  @SetsSessionCookie()
  logIn(@Body() input: SsoLogInDto, @SignInRequestOrigin() origin: SignInOrigin): Promise<SessionDto> {
    return this.sso.logInWithTicket(input, origin);
  }
}
