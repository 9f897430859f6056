import { Body, Controller, HttpCode, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, SITE_PATH } from '../../platform/access/access.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { ApiReturns } from '../../platform/http/operation.js';
import { CodeCheckDto, SendCodeDto, SentCodeDto, VerifyCodeDto } from './one-time-code.dto.js';
import { OneTimeCodesService } from './one-time-codes.service.js';

@ApiTags('Sign-in for sites')
@Controller(`${SITE_PATH}/one-time-codes`)
export class OneTimeCodesController {
  constructor(private readonly codes: OneTimeCodesService) {}

  @Post()
  @Access('sign-in:use')
  @ApiReturns.created(SentCodeDto, 'Send a person a code of six digits')
  send(@Scope() scope: SiteScope, @Body() input: SendCodeDto): Promise<SentCodeDto> {
    return this.codes.send(scope, input);
  }

  @Post('verify')
  @Access('sign-in:use')
  @ApiReturns.one(
    CodeCheckDto,
    'Check the code that a person has typed. Read `valid`: a wrong code also gets 200',
  )
  @HttpCode(200)
  verify(@Scope() scope: SiteScope, @Body() input: VerifyCodeDto): Promise<CodeCheckDto> {
    return this.codes.verify(scope, input);
  }
}
