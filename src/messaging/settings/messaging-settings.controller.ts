import { Body, Controller, Get, Put } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, SITE_PATH } from '../../platform/access/access.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { ApiReturns } from '../../platform/http/operation.js';
import { IfMatch, type VersionCheck, WithETag } from '../../platform/http/versioning.js';
import { MessagingSettingsDto, SaveMessagingSettingsDto } from './messaging-settings.dto.js';
import { MessagingSettingsService } from './messaging-settings.service.js';

@ApiTags('Channels')
@Controller(`${SITE_PATH}/messaging`)
export class MessagingSettingsController {
  constructor(private readonly settings: MessagingSettingsService) {}

  @Get()
  @Access('messages:read')
  @ApiReturns.one(MessagingSettingsDto, 'Read the branding, quiet hours and greetings of messages')
  @WithETag()
  get(@Scope() scope: SiteScope): Promise<MessagingSettingsDto> {
    return this.settings.get(scope);
  }

  @Put()
  @Access('channels:write')
  @ApiReturns.one(MessagingSettingsDto, 'Change those settings. A field that is left out stays')
  @WithETag()
  save(
    @Scope() scope: SiteScope,
    @Body() input: SaveMessagingSettingsDto,
    @IfMatch() check: VersionCheck,
  ): Promise<MessagingSettingsDto> {
    return this.settings.save(scope, input, check);
  }
}
