import { Body, Controller, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, RequestOrigin } from '../../platform/access/access.js';
import type { Origin } from '../../platform/access/scope.js';
import { ApiReturns } from '../../platform/http/operation.js';
import { RateLimit } from '../../platform/limits/rate-limit.service.js';
import { InvitationPreviewDto, InvitationTokenDto } from '../../teams/invitations/invitation.dto.js';
import { InvitationsService } from '../../teams/invitations/invitations.service.js';
import { SessionDto } from '../auth.dto.js';
import { SetsSessionCookie } from '../sessions/credential.js';
import { CodeSignInService } from './code-sign-in.service.js';
import { CodesService } from './codes.service.js';
import { PasswordSignInService } from './password-sign-in.service.js';
import {
  AddressDto,
  CodeLogInDto,
  CodeSentDto,
  CodeSessionDto,
  KeyLoggedInDto,
  KeyLogInDto,
  LogInDto,
  ResetPasswordDto,
  SignedUpDto,
  SignUpDto,
} from './sign-in.dto.js';

@ApiTags('Sign-in')
@RateLimit('signInsByIp')
@Controller('api/v1/auth')
export class SignInController {
  constructor(
    private readonly byPassword: PasswordSignInService,
    private readonly byCode: CodeSignInService,
    private readonly codes: CodesService,
    private readonly invitations: InvitationsService,
  ) {}

  @Post('signup')
  @Access('public')
  @ApiReturns.created(SignedUpDto, 'Make an account and its first team')
  @SetsSessionCookie()
  signUp(@Body() input: SignUpDto, @RequestOrigin() origin: Origin): Promise<SignedUpDto> {
    return this.byPassword.signUp(input, origin);
  }

  @Post('login')
  @Access('public')
  @ApiReturns.one(SessionDto, 'Log in with a password')
  @SetsSessionCookie()
  logIn(@Body() input: LogInDto): Promise<SessionDto> {
    return this.byPassword.logIn(input);
  }

  @Post('send-code')
  @Access('public')
  @ApiReturns.one(CodeSentDto, 'Mail a code, for signing in, a reset or verifying the address')
  sendCode(@Body() { email }: AddressDto): Promise<CodeSentDto> {
    return this.codes.send(email);
  }

  @Post('code-login')
  @Access('public')
  @ApiReturns.one(CodeSessionDto, 'Log in with a mailed code')
  @SetsSessionCookie()
  logInWithCode(@Body() input: CodeLogInDto, @RequestOrigin() origin: Origin): Promise<CodeSessionDto> {
    return this.byCode.logIn(input, origin);
  }

  @Post('reset-password')
  @Access('public')
  @ApiReturns.one(CodeSessionDto, 'Set a new password with a mailed code, and end all other sessions')
  @SetsSessionCookie()
  resetPassword(@Body() input: ResetPasswordDto, @RequestOrigin() origin: Origin): Promise<CodeSessionDto> {
    return this.byCode.resetPassword(input, origin);
  }

  @Post('key-login')
  @Access('public')
  @ApiReturns.created(KeyLoggedInDto, 'Trade a mailed code for a personal API key')
  logInForKey(@Body() input: KeyLogInDto, @RequestOrigin() origin: Origin): Promise<KeyLoggedInDto> {
    return this.byCode.logInForKey(input, origin);
  }

  @Post('preview-invitation')
  @Access('public')
  @ApiReturns.one(InvitationPreviewDto, 'Read what an invitation offers')
  previewInvitation(@Body() { token }: InvitationTokenDto): Promise<InvitationPreviewDto> {
    return this.invitations.preview(token);
  }
}
