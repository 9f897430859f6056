import { Body, Controller, Get, Put } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, SITE_PATH } from '../../platform/access/access.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { ApiReturns } from '../../platform/http/operation.js';
import { IfMatch, type VersionCheck, WithETag } from '../../platform/http/versioning.js';
import { AnalyticsSettingsDto, SaveAnalyticsSettingsDto } from './analytics-settings.dto.js';
import { AnalyticsSettingsService } from './analytics-settings.service.js';

@ApiTags('Apps')
@Controller(`${SITE_PATH}/analytics`)
export class AnalyticsSettingsController {
  constructor(private readonly settings: AnalyticsSettingsService) {}

  @Get()
  @Access('apps:read')
  @ApiReturns.one(AnalyticsSettingsDto, 'Read the settings of analytics')
  @WithETag()
  get(@Scope() scope: SiteScope): Promise<AnalyticsSettingsDto> {
    return this.settings.get(scope);
  }

  @Put()
  @Access('apps:write')
  @ApiReturns.one(AnalyticsSettingsDto, 'Change those settings. A field that is left out stays')
  @WithETag()
  save(
    @Scope() scope: SiteScope,
    @Body() input: SaveAnalyticsSettingsDto,
    @IfMatch() check: VersionCheck,
  ): Promise<AnalyticsSettingsDto> {
    return this.settings.save(scope, input, check);
  }
}
