import { Body, Controller, Delete, Get, Patch, Post } from '@nestjs/common';
import { ApiBody, ApiTags } from '@nestjs/swagger';
import { Access, CurrentCaller, RequestOrigin } from '../../platform/access/access.js';
import type { Caller, Origin, SignedInUser } from '../../platform/access/scope.js';
import { ApiReturns } from '../../platform/http/operation.js';
import { IfMatch, type VersionCheck, WithETag } from '../../platform/http/versioning.js';
import { InvitationTokenDto } from '../../teams/invitations/invitation.dto.js';
import { TeamDto } from '../../teams/team.dto.js';
import { UserDto, WhoAmIDto } from '../auth.dto.js';
import { ClearsSessionCookie } from '../sessions/credential.js';
import { SessionsService } from '../sessions/sessions.service.js';
import { ChangePasswordDto, ConfirmDto, UpdateAccountDto, VerifyEmailDto } from './account.dto.js';
import { AccountService } from './account.service.js';

@ApiTags('Account')
@Controller('api/v1')
export class AccountController {
  constructor(
    private readonly account: AccountService,
    private readonly sessions: SessionsService,
  ) {}

  @Get('auth/whoami')
  @Access('caller')
  @ApiReturns.one(WhoAmIDto, 'Who is calling')
  whoAmI(@CurrentCaller() caller: Caller): Promise<WhoAmIDto> {
    return this.account.whoAmI(caller);
  }

  @Post('auth/logout')
  @Access('user')
  @ApiReturns.done('End this session')
  @ClearsSessionCookie()
  logOut(@CurrentCaller() user: SignedInUser): Promise<void> {
    return this.sessions.end(user);
  }

  @Get('account')
  @Access('user')
  @ApiReturns.one(UserDto, 'Read your profile')
  @WithETag()
  get(@CurrentCaller() user: SignedInUser): Promise<UserDto> {
    return this.account.get(user);
  }

  @Patch('account')
  @Access('user')
  @ApiReturns.one(UserDto, 'Edit your profile')
  @WithETag()
  update(
    @CurrentCaller() user: SignedInUser,
    @Body() input: UpdateAccountDto,
    @RequestOrigin() origin: Origin,
    @IfMatch() check: VersionCheck,
  ): Promise<UserDto> {
    return this.account.update(user, input, origin, check);
  }

  @Post('account/change-password')
  @Access('user')
  @ApiReturns.one(UserDto, 'Change your password, and end your other sessions')
  changePassword(
    @CurrentCaller() user: SignedInUser,
    @Body() input: ChangePasswordDto,
    @RequestOrigin() origin: Origin,
  ): Promise<UserDto> {
    return this.account.changePassword(user, input, origin);
  }

  @Post('account/verify-email')
  @Access('user')
  @ApiReturns.one(UserDto, 'Prove your address with a mailed code, and keep your password')
  verifyEmail(
    @CurrentCaller() user: SignedInUser,
    @Body() { code }: VerifyEmailDto,
    @RequestOrigin() origin: Origin,
  ): Promise<UserDto> {
    return this.account.verifyEmail(user, code, origin);
  }

  @Post('account/accept-invitation')
  @Access('user')
  @ApiReturns.one(TeamDto, 'Join the team that invited you')
  acceptInvitation(
    @CurrentCaller() user: SignedInUser,
    @Body() { token }: InvitationTokenDto,
    @RequestOrigin() origin: Origin,
  ): Promise<TeamDto> {
    return this.account.acceptInvitation(user, token, origin);
  }

  @Delete('account')
  @Access('user')
  @ApiReturns.nothing('Delete your account, and the teams that have no other member')
  @ApiBody({ type: ConfirmDto, required: false })
  @ClearsSessionCookie()
  delete(
    @CurrentCaller() user: SignedInUser,
    @Body() input: ConfirmDto,
    @RequestOrigin() origin: Origin,
  ): Promise<void> {
    return this.account.delete(user, input, origin);
  }
}
