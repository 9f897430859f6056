import { Body, Controller, Delete, Get, Patch, Put } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, SITE_PATH } from '../platform/access/access.js';
import type { SiteScope } from '../platform/access/scope.js';
import { ApiReturns } from '../platform/http/operation.js';
import { IfMatch, type VersionCheck, WithETag } from '../platform/http/versioning.js';
import { IntegrationChangesDto, IntegrationDto, IntegrationSettingsDto } from './integration.dto.js';
import { IntegrationsService } from './integrations.service.js';

@ApiTags('Integrations')
@Controller(`${SITE_PATH}/integration`)
export class IntegrationsController {
  constructor(private readonly integrations: IntegrationsService) {}

  @Get()
  @Access('integrations:read')
  @ApiReturns.one(IntegrationDto, "Read the site's integration")
  @WithETag()
  get(@Scope() scope: SiteScope): Promise<IntegrationDto> {
    return this.integrations.get(scope);
  }

  @Put()
  @Access('integrations:write')
  @ApiReturns.one(IntegrationDto, 'Connect an endpoint, or replace its settings')
  @WithETag()
  replace(
    @Scope() scope: SiteScope,
    @Body() input: IntegrationSettingsDto,
    @IfMatch() check: VersionCheck,
  ): Promise<IntegrationDto> {
    return this.integrations.replace(scope, input, check);
  }

  @Patch()
  @Access('integrations:write')
  @ApiReturns.one(IntegrationDto, 'Change some settings, as to pause the schedule')
  @WithETag()
  amend(
    @Scope() scope: SiteScope,
    @Body() input: IntegrationChangesDto,
    @IfMatch() check: VersionCheck,
  ): Promise<IntegrationDto> {
    return this.integrations.amend(scope, input, check);
  }

  @Delete()
  @Access('integrations:write')
  @ApiReturns.nothing('Disconnect the endpoint, and keep what was synced')
  delete(@Scope() scope: SiteScope, @IfMatch() check: VersionCheck): Promise<void> {
    return this.integrations.delete(scope, check);
  }
}
