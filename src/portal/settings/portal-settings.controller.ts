import { Body, Controller, Get, Put } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, SITE_PATH } from '../../platform/access/access.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { ApiReturns } from '../../platform/http/operation.js';
import { IfMatch, type VersionCheck, WithETag } from '../../platform/http/versioning.js';
import { PortalDto, SavePortalDto } from './portal-settings.dto.js';
import { PortalSettingsService } from './portal-settings.service.js';

@ApiTags('Portal')
@Controller(`${SITE_PATH}/portal`)
export class PortalSettingsController {
  constructor(private readonly settings: PortalSettingsService) {}

  @Get()
  @Access('portal:read')
  @ApiReturns.one(PortalDto, "Read the settings of a site's public side")
  @WithETag()
  get(@Scope() scope: SiteScope): Promise<PortalDto> {
    return this.settings.get(scope);
  }

  @Put()
  @Access('portal:write')
  @ApiReturns.one(
    PortalDto,
    'Enable the public side, or change it. Fields that are left out keep their values',
  )
  @WithETag()
  save(
    @Scope() scope: SiteScope,
    @Body() input: SavePortalDto,
    @IfMatch() check: VersionCheck,
  ): Promise<PortalDto> {
    return this.settings.save(scope, input, check);
  }
}
