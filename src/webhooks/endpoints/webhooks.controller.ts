import { Body, Controller, Delete, Get, Patch, Post, Query } from '@nestjs/common';
import { ApiBody, ApiTags } from '@nestjs/swagger';
import { Access, Scope, TEAM_PATH } from '../../platform/access/access.js';
import type { TeamScope } from '../../platform/access/scope.js';
import { Idempotent } from '../../platform/http/idempotency.js';
import { ApiReturns, IdParam } from '../../platform/http/operation.js';
import { type Page, PageQuery } from '../../platform/http/pagination.js';
import { IfMatch, type VersionCheck, WithETag } from '../../platform/http/versioning.js';
import {
  CreateWebhookDto,
  RotateSecretDto,
  UpdateWebhookDto,
  WebhookDto,
  WebhookWithSecretDto,
} from './webhook.dto.js';
import { WebhooksService } from './webhooks.service.js';

@ApiTags('Webhooks')
@Controller(`${TEAM_PATH}/webhooks`)
export class WebhooksController {
  constructor(private readonly webhooks: WebhooksService) {}

  @Get()
  @Access('webhooks:read')
  @ApiReturns.page(WebhookDto, "List the team's webhooks")
  list(@Scope() scope: TeamScope, @Query() query: PageQuery): Promise<Page<WebhookDto>> {
    return this.webhooks.list(scope, query);
  }

  @Post()
  @Access('webhooks:write')
  @ApiReturns.created(WebhookWithSecretDto, 'Add a webhook')
  @Idempotent()
  @WithETag()
  create(@Scope() scope: TeamScope, @Body() input: CreateWebhookDto): Promise<WebhookWithSecretDto> {
    return this.webhooks.create(scope, input);
  }

  @Get(':id')
  @Access('webhooks:read')
  @ApiReturns.one(WebhookDto, 'Read a webhook')
  @WithETag()
  get(@Scope() scope: TeamScope, @IdParam('webhook') id: string): Promise<WebhookDto> {
    return this.webhooks.get(scope, id);
  }

  @Patch(':id')
  @Access('webhooks:write')
  @ApiReturns.one(WebhookDto, 'Edit, pause or resume a webhook')
  @WithETag()
  update(
    @Scope() scope: TeamScope,
    @IdParam('webhook') id: string,
    @Body() input: UpdateWebhookDto,
    @IfMatch() check: VersionCheck,
  ): Promise<WebhookDto> {
    return this.webhooks.update(scope, id, input, check);
  }

  @Post(':id/rotate-secret')
  @Access('webhooks:write')
  @ApiReturns.one(WebhookWithSecretDto, 'Replace the secret, and sign with both for a while')
  @ApiBody({ type: RotateSecretDto, required: false })
  @WithETag()
  rotateSecret(
    @Scope() scope: TeamScope,
    @IdParam('webhook') id: string,
    @Body() { graceHours }: RotateSecretDto,
    @IfMatch() check: VersionCheck,
  ): Promise<WebhookWithSecretDto> {
    return this.webhooks.rotateSecret(scope, id, graceHours, check);
  }

  @Delete(':id')
  @Access('webhooks:write')
  @ApiReturns.nothing('Delete a webhook with its deliveries')
  delete(
    @Scope() scope: TeamScope,
    @IdParam('webhook') id: string,
    @IfMatch() check: VersionCheck,
  ): Promise<void> {
    return this.webhooks.delete(scope, id, check);
  }
}
