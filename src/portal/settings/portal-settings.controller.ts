import { Body, Controller, Delete, Get, Post, Put } from '@nestjs/common';
import { ApiBody, ApiTags } from '@nestjs/swagger';
import {
  IdentitySecretDto,
  IdentitySecretService,
  RotateIdentitySecretDto,
} from '../../people/identity/identity-secret.service.js';
import { Access, AlsoNeeds, Scope, SITE_PATH } from '../../platform/access/access.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { ApiReturns } from '../../platform/http/operation.js';
import { IfMatch, type VersionCheck, WithETag } from '../../platform/http/versioning.js';
import { RateLimit } from '../../platform/limits/rate-limit.service.js';
import { DomainCheckService } from './domain-check.service.js';
import { DomainCheckDto, PortalDto, SavePortalDto } from './portal-settings.dto.js';
import { PortalSettingsService } from './portal-settings.service.js';

@ApiTags('Portal')
@Controller(`${SITE_PATH}/portal`)
export class PortalSettingsController {
  constructor(
    private readonly settings: PortalSettingsService,
    private readonly secrets: IdentitySecretService,
    private readonly domains: DomainCheckService,
  ) {}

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

  @Post('identity-secret')
  @Access('portal:write')
  @AlsoNeeds('people:write')
  @ApiReturns.one(
    IdentitySecretDto,
    'Make the secret with which the site signs tokens for its users, or rotate it',
  )
  @ApiBody({ type: RotateIdentitySecretDto, required: false })
  rotateSecret(
    @Scope() scope: SiteScope,
    @Body() input: RotateIdentitySecretDto,
  ): Promise<IdentitySecretDto> {
    return this.secrets.rotate(scope, input);
  }

  @Delete('identity-secret')
  @Access('portal:write')
  @ApiReturns.nothing("Delete the identity secret, and sign the site's users out")
  deleteSecret(@Scope() scope: SiteScope): Promise<void> {
    return this.secrets.delete(scope);
  }

  @Post('domain-check')
  @Access('portal:write')
  @RateLimit('domainChecksByTeam')
  @ApiReturns.one(DomainCheckDto, "Look for the DNS record that proves the portal's domain")
  checkDomain(@Scope() scope: SiteScope): Promise<DomainCheckDto> {
    return this.domains.check(scope);
  }
}
