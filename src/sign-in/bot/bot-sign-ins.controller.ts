import { Body, Controller, HttpCode, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, SITE_PATH } from '../../platform/access/access.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { ApiReturns, IdParam } from '../../platform/http/operation.js';
import { RateLimit } from '../../platform/limits/rate-limit.service.js';
import {
  BotSignInResultDto,
  BotSignInStatusDto,
  ExchangeCodeDto,
  StartBotSignInDto,
  StartedBotSignInDto,
} from './bot-sign-in.dto.js';
import { BotSignInsService } from './bot-sign-ins.service.js';

@ApiTags('Sign-in for sites')
@Controller(`${SITE_PATH}/bot-sign-ins`)
export class BotSignInsController {
  constructor(private readonly signIns: BotSignInsService) {}

  @Post()
  @Access('sign-in:use')
  @RateLimit('botSignInsByTeam')
  @ApiReturns.created(StartedBotSignInDto, 'Start a sign-in through a bot')
  start(@Scope() scope: SiteScope, @Body() input: StartBotSignInDto): Promise<StartedBotSignInDto> {
    return this.signIns.startForSite(scope, input);
  }

  @Post(':id/poll')
  @Access('sign-in:use')
  @ApiReturns.one(BotSignInStatusDto, 'Ask whether it has been confirmed, and take its code')
  @HttpCode(200)
  poll(@Scope() scope: SiteScope, @IdParam('sign-in') id: string): Promise<BotSignInStatusDto> {
    return this.signIns.poll(scope, id);
  }

  @Post('exchange')
  @Access('sign-in:use')
  @ApiReturns.one(BotSignInResultDto, 'Exchange a code for the person, once')
  @HttpCode(200)
  exchange(@Scope() scope: SiteScope, @Body() input: ExchangeCodeDto): Promise<BotSignInResultDto> {
    return this.signIns.exchange(scope, input);
  }
}
