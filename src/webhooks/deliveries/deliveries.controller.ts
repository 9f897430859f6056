import { Controller, Get, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, TEAM_PATH } from '../../platform/access/access.js';
import type { TeamScope } from '../../platform/access/scope.js';
import { ApiReturns, IdParam } from '../../platform/http/operation.js';
import type { Page } from '../../platform/http/pagination.js';
import { RateLimit } from '../../platform/limits/rate-limit.service.js';
import { DeliveriesService } from './deliveries.service.js';
import { DeliveriesQuery, DeliveryDto, ReplayedDto } from './delivery.dto.js';

@ApiTags('Webhooks')
@Controller(TEAM_PATH)
export class DeliveriesController {
  constructor(private readonly deliveries: DeliveriesService) {}

  @Post('webhooks/:id/test')
  @Access('webhooks:write')
  @RateLimit('syncsByTeam')
  @ApiReturns.one(DeliveryDto, 'Send a webhook.test now, and give its delivery, also when it failed')
  test(@Scope() scope: TeamScope, @IdParam('webhook') id: string): Promise<DeliveryDto> {
    return this.deliveries.test(scope, id);
  }

  @Post('webhooks/:id/replay')
  @Access('webhooks:write')
  @ApiReturns.one(ReplayedDto, 'Send again, now, all that has not been received')
  replayUndelivered(@Scope() scope: TeamScope, @IdParam('webhook') id: string): Promise<ReplayedDto> {
    return this.deliveries.replayUndelivered(scope, id);
  }

  @Get('webhook-deliveries')
  @Access('webhooks:read')
  @ApiReturns.page(DeliveryDto, 'List deliveries, newest first')
  list(@Scope() scope: TeamScope, @Query() query: DeliveriesQuery): Promise<Page<DeliveryDto>> {
    return this.deliveries.list(scope, query);
  }

  @Get('webhook-deliveries/:id')
  @Access('webhooks:read')
  @ApiReturns.one(DeliveryDto, 'Read a delivery')
  get(@Scope() scope: TeamScope, @IdParam('delivery') id: string): Promise<DeliveryDto> {
    return this.deliveries.get(scope, id);
  }

  @Post('webhook-deliveries/:id/replay')
  @Access('webhooks:write')
  @ApiReturns.one(DeliveryDto, 'Send one again, under its id')
  replay(@Scope() scope: TeamScope, @IdParam('delivery') id: string): Promise<DeliveryDto> {
    return this.deliveries.replayOne(scope, id);
  }
}
