import { Body, Controller, Delete, Get, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, SITE_PATH } from '../../platform/access/access.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { Idempotent } from '../../platform/http/idempotency.js';
import { ApiReturns, IdParam } from '../../platform/http/operation.js';
import { type Page, PageQuery } from '../../platform/http/pagination.js';
import { IfMatch, type VersionCheck, WithETag } from '../../platform/http/versioning.js';
import { AppDto, AppKeyDto, CreateAppDto, CreateAppKeyDto, NewAppKeyDto, UpdateAppDto } from './app.dto.js';
import { AppsService } from './apps.service.js';

@ApiTags('Apps')
@Controller(SITE_PATH)
export class AppsController {
  constructor(private readonly apps: AppsService) {}

  @Get('apps')
  @Access('apps:read')
  @ApiReturns.page(AppDto, 'List the apps that send events, oldest first')
  list(@Scope() scope: SiteScope, @Query() query: PageQuery): Promise<Page<AppDto>> {
    return this.apps.list(scope, query);
  }

  @Post('apps')
  @Access('apps:write')
  @ApiReturns.created(AppDto, 'Add an app')
  @Idempotent()
  @WithETag()
  create(@Scope() scope: SiteScope, @Body() input: CreateAppDto): Promise<AppDto> {
    return this.apps.create(scope, input);
  }

  @Get('apps/:id')
  @Access('apps:read')
  @ApiReturns.one(AppDto, 'Read an app')
  @WithETag()
  get(@Scope() scope: SiteScope, @IdParam('app') id: string): Promise<AppDto> {
    return this.apps.get(scope, id);
  }

  @Patch('apps/:id')
  @Access('apps:write')
  @ApiReturns.one(AppDto, 'Edit an app')
  @WithETag()
  update(
    @Scope() scope: SiteScope,
    @IdParam('app') id: string,
    @Body() input: UpdateAppDto,
    @IfMatch() check: VersionCheck,
  ): Promise<AppDto> {
    return this.apps.update(scope, id, input, check);
  }

  @Delete('apps/:id')
  @Access('apps:write')
  @ApiReturns.nothing('Delete an app with its keys, events, issues and attachments')
  delete(
    @Scope() scope: SiteScope,
    @IdParam('app') id: string,
    @IfMatch() check: VersionCheck,
  ): Promise<void> {
    return this.apps.delete(scope, id, check);
  }

  @Get('apps/:id/keys')
  @Access('apps:read')
  @ApiReturns.page(AppKeyDto, "List an app's keys")
  listKeys(
    @Scope() scope: SiteScope,
    @IdParam('app') id: string,
    @Query() query: PageQuery,
  ): Promise<Page<AppKeyDto>> {
    return this.apps.listKeys(scope, id, query);
  }

  @Post('apps/:id/keys')
  @Access('apps:write')
  @ApiReturns.created(NewAppKeyDto, 'Create a key for an app')
  @Idempotent()
  createKey(
    @Scope() scope: SiteScope,
    @IdParam('app') id: string,
    @Body() input: CreateAppKeyDto,
  ): Promise<NewAppKeyDto> {
    return this.apps.createKey(scope, id, input);
  }

  @Delete('app-keys/:id')
  @Access('apps:write')
  @ApiReturns.nothing("Revoke an app's key")
  revokeKey(@Scope() scope: SiteScope, @IdParam('key') id: string): Promise<void> {
    return this.apps.revokeKey(scope, id);
  }
}
