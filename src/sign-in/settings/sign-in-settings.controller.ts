import { Body, Controller, Get, Put } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, SITE_PATH } from '../../platform/access/access.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { ApiReturns } from '../../platform/http/operation.js';
import { IfMatch, type VersionCheck, WithETag } from '../../platform/http/versioning.js';
import { SaveSignInSettingsDto, SignInSettingsDto } from './sign-in-settings.dto.js';
import { SignInSettingsService } from './sign-in-settings.service.js';

@ApiTags('Sign-in for sites')
@Controller(`${SITE_PATH}/sign-in`)
export class SignInSettingsController {
  constructor(private readonly settings: SignInSettingsService) {}

  @Get()
  @Access('sign-in:use')
  @ApiReturns.one(SignInSettingsDto, 'Read the settings of sign-in by bot or code, and the static links')
  @WithETag()
  get(@Scope() scope: SiteScope): Promise<SignInSettingsDto> {
    return this.settings.get(scope);
  }

  @Put()
  @Access('sign-in:write')
  @ApiReturns.one(SignInSettingsDto, 'Change those settings. A field that is left out stays')
  @WithETag()
  save(
    @Scope() scope: SiteScope,
    @Body() input: SaveSignInSettingsDto,
    @IfMatch() check: VersionCheck,
  ): Promise<SignInSettingsDto> {
    return this.settings.save(scope, input, check);
  }
}
