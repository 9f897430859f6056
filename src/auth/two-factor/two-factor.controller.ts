import { Body, Controller, Get, Post } from '@nestjs/common';
import { ApiBody, ApiTags } from '@nestjs/swagger';
import { Access, CurrentCaller, RequestOrigin } from '../../platform/access/access.js';
import type { Origin, SignedInUser } from '../../platform/access/scope.js';
import { ApiReturns } from '../../platform/http/operation.js';
import { ConfirmDto } from '../account/account.dto.js';
import { RecoveryCodesDto, TwoFactorCodeDto, TwoFactorDto, TwoFactorSetupDto } from './two-factor.dto.js';
import { TwoFactorService } from './two-factor.service.js';

@ApiTags('Account')
@Controller('api/v1/account/two-factor')
export class TwoFactorController {
  constructor(private readonly twoFactor: TwoFactorService) {}

  @Get()
  @Access('user')
  @ApiReturns.one(TwoFactorDto, 'Read whether you have two-factor authentication')
  get(@CurrentCaller() user: SignedInUser): Promise<TwoFactorDto> {
    return this.twoFactor.get(user);
  }

  @Post('setup')
  @Access('user')
  @ApiReturns.one(TwoFactorSetupDto, 'Get a secret for an authenticator app')
  @ApiBody({ type: ConfirmDto, required: false })
  setUp(@CurrentCaller() user: SignedInUser, @Body() input: ConfirmDto): Promise<TwoFactorSetupDto> {
    return this.twoFactor.setUp(user, input);
  }

  @Post('enable')
  @Access('user')
  @ApiReturns.one(RecoveryCodesDto, "Turn it on with the app's first code, and end your other sessions")
  enable(
    @CurrentCaller() user: SignedInUser,
    @Body() { twoFactorCode }: TwoFactorCodeDto,
    @RequestOrigin() origin: Origin,
  ): Promise<RecoveryCodesDto> {
    return this.twoFactor.enable(user, twoFactorCode, origin);
  }

  @Post('recovery-codes')
  @Access('user')
  @ApiReturns.one(RecoveryCodesDto, 'Replace your recovery codes')
  replaceRecoveryCodes(
    @CurrentCaller() user: SignedInUser,
    @Body() { twoFactorCode }: TwoFactorCodeDto,
    @RequestOrigin() origin: Origin,
  ): Promise<RecoveryCodesDto> {
    return this.twoFactor.replaceRecoveryCodes(user, twoFactorCode, origin);
  }

  @Post('disable')
  @Access('user')
  @ApiReturns.done('Turn two-factor authentication off')
  disable(
    @CurrentCaller() user: SignedInUser,
    @Body() { twoFactorCode }: TwoFactorCodeDto,
    @RequestOrigin() origin: Origin,
  ): Promise<void> {
    return this.twoFactor.disable(user, twoFactorCode, origin);
  }
}
