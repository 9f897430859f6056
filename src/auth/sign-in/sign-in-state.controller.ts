import { Controller, Get, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { Access } from '../../platform/access/access.js';
import { Settings } from '../../platform/config/settings.js';
import { Database } from '../../platform/database/database.js';
import { ApiReturns } from '../../platform/http/operation.js';
import { Output } from '../../platform/http/output.js';
import { credentialOf } from '../sessions/credential.js';
import { SessionsService } from '../sessions/sessions.service.js';
import { RegistrationService } from './registration.service.js';

class SignInStateDto {
  @Output.boolean({ description: 'Whether the request has a live session.' }) signedIn!: boolean;
  @Output.boolean({ description: 'Whether an account can be made without an invitation.' })
  signupOpen!: boolean;
  @Output.boolean({ description: "If not, codes and invitations are in the server's log." })
  sendsMail!: boolean;
  @Output.text({
    nullable: true,
    description: 'The name of the single sign-on provider, if there is one. A browser starts at `/sso`.',
  })
  ssoProvider!: string | null;
  @Output.boolean({ description: 'Whether passwords and mailed codes are refused.' }) ssoRequired!: boolean;
}

@ApiTags('Sign-in')
@Controller('api/v1/auth')
export class SignInStateController {
  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
    private readonly sessions: SessionsService,
    private readonly registration: RegistrationService,
  ) {}

  @Get('state')
  @Access('public')
  @ApiReturns.one(SignInStateDto, 'What a page needs to know before it offers a sign-in')
  async state(@Req() request: FastifyRequest): Promise<SignInStateDto> {
    return {
      signedIn: await this.sessions.isValid(credentialOf(request)?.value ?? ''),
      signupOpen: await this.registration.isOpen(this.db),
      sendsMail: this.settings.env.SMTP_URL !== undefined,
      ssoProvider: this.settings.env.COPPER_OIDC_ISSUER ? this.settings.env.COPPER_OIDC_NAME : null,
      ssoRequired: this.settings.requiresSso,
    };
  }
}
