import { Body, Controller, Delete, Get, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, SITE_PATH } from '../../platform/access/access.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { ApiReturns, IdParam } from '../../platform/http/operation.js';
import { type Page, PageQuery } from '../../platform/http/pagination.js';
import { translatorFor } from '../../platform/i18n/translator.js';
import { PublicApiReturns } from '../api/envelope.js';
import { PROJECT_PATH } from '../api/public-api.js';
import { PublicApiRoute, VISITOR } from '../api/visitor-header.js';
import { CurrentVisit, type Visit } from '../core/visit.js';
import { OptInService } from './opt-in.service.js';
import { SubscribersService } from './subscribers.service.js';
import { NoticeDto, SubscribeDto, SubscriptionDto, TokenDto } from './subscription.dto.js';

@Controller()
export class SubscriptionsController {
  constructor(
    private readonly optIn: OptInService,
    private readonly subscribers: SubscribersService,
  ) {}

  @Post(`${PROJECT_PATH}/subscribe`)
  @ApiTags('Public')
  @PublicApiRoute(VISITOR.optional, 'write')
  @PublicApiReturns.data(
    NoticeDto,
    'Ask for the weekly digest, or for other filters. A mail asks for confirmation',
  )
  async subscribe(@CurrentVisit() visit: Visit, @Body() input: SubscribeDto): Promise<NoticeDto> {
    await this.optIn.ask(visit, input);
    return { message: translatorFor(visit.language)('subscribe.checkMail') };
  }

  @Post(`${PROJECT_PATH}/verify-email`)
  @ApiTags('Public')
  @PublicApiRoute(VISITOR.optional, 'write')
  @PublicApiReturns.data(NoticeDto, 'Confirm a subscription')
  async confirm(
    @CurrentVisit() { portal, language }: Visit,
    @Body() { token }: TokenDto,
  ): Promise<NoticeDto> {
    await this.optIn.confirm(token, portal);
    return { message: translatorFor(language)('subscribe.done') };
  }

  @Get(`${SITE_PATH}/portal/subscriptions`)
  @ApiTags('Portal')
  @Access('portal:write')
  @ApiReturns.page(SubscriptionDto, 'List the confirmed subscriptions to the weekly digest')
  list(@Scope() scope: SiteScope, @Query() query: PageQuery): Promise<Page<SubscriptionDto>> {
    return this.subscribers.list(scope, query);
  }

  @Delete(`${SITE_PATH}/portal/subscriptions/:id`)
  @ApiTags('Portal')
  @Access('portal:write')
  @ApiReturns.nothing('End a subscription')
  delete(@Scope() scope: SiteScope, @IdParam('subscription') id: string): Promise<void> {
    return this.subscribers.delete(scope, id);
  }
}
