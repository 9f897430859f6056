import { Body, Controller, Post, UseGuards } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access } from '../../platform/access/access.js';
import { ApiReturns } from '../../platform/http/operation.js';
import { RateLimit } from '../../platform/limits/rate-limit.service.js';
import { InvitationPreviewDto, InvitationTokenDto } from '../../teams/invitations/invitation.dto.js';
import { InvitationsService } from '../../teams/invitations/invitations.service.js';
import { SessionDto } from '../auth.dto.js';
import { SetsSessionCookie } from '../sessions/credential.js';
import { SignInRequestOrigin, type SignInOrigin } from '../sessions/sign-in-origin.js';
import { SsoNotRequiredGuard } from '../sso/sso-not-required.guard.js';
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
  @UseGuards(SsoNotRequiredGuard)
  @Access('public')
  @ApiReturns.created(SignedUpDto, 'Make an account and its first team')
  @SetsSessionCookie()
  signUp(@Body() input: SignUpDto, @SignInRequestOrigin() origin: SignInOrigin): Promise<SignedUpDto> {
    return this.byPassword.signUp(input, origin);
  }

  @Post('login')
  @UseGuards(SsoNotRequiredGuard)
  @Access('public')
  @ApiReturns.one(SessionDto, 'Log in with a password')
  @SetsSessionCookie()
  logIn(@Body() input: LogInDto, @SignInRequestOrigin() origin: SignInOrigin): Promise<SessionDto> {
    return this.byPassword.logIn(input, origin);
  }

  @Post('send-code')
  @UseGuards(SsoNotRequiredGuard)
  @Access('public')
  @ApiReturns.one(CodeSentDto, 'Mail a code, for signing in, a reset or verifying the address')
  sendCode(@Body() { email }: AddressDto): Promise<CodeSentDto> {
    return this.codes.send(email);
  }

  @Post('code-login')
  @UseGuards(SsoNotRequiredGuard)
  @Access('public')
  @ApiReturns.one(CodeSessionDto, 'Log in with a mailed code')
  @SetsSessionCookie()
  logInWithCode(
    @Body() input: CodeLogInDto,
    @SignInRequestOrigin() origin: SignInOrigin,
  ): Promise<CodeSessionDto> {
    return this.byCode.logIn(input, origin);
  }

  @Post('reset-password')
  @UseGuards(SsoNotRequiredGuard)
  @Access('public')
  @ApiReturns.one(CodeSessionDto, 'Set a new password with a mailed code, and end all other sessions')
  @SetsSessionCookie()
  resetPassword(
    @Body() input: ResetPasswordDto,
    @SignInRequestOrigin() origin: SignInOrigin,
  ): Promise<CodeSessionDto> {
    return this.byCode.resetPassword(input, origin);
  }

  @Post('key-login')
  @UseGuards(SsoNotRequiredGuard)
  @Access('public')
  @ApiReturns.created(KeyLoggedInDto, 'Trade a mailed code for a personal API key')
  logInForKey(
    @Body() input: KeyLogInDto,
    @SignInRequestOrigin() origin: SignInOrigin,
  ): Promise<KeyLoggedInDto> {
    return this.byCode.logInForKey(input, origin);
  }

  @Post('preview-invitation')
  @Access('public')
  @ApiReturns.one(InvitationPreviewDto, 'Read what an invitation offers')
  previewInvitation(@Body() { token }: InvitationTokenDto): Promise<InvitationPreviewDto> {
    return this.invitations.preview(token);
  }
}
