import { Body, Controller, Delete, Get, Param, Post, Put, Query } from '@nestjs/common';
import { ApiParam, ApiTags } from '@nestjs/swagger';
import { Access, Scope, SITE_PATH } from '../../platform/access/access.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { ApiReturns } from '../../platform/http/operation.js';
import { type Page, PageQuery } from '../../platform/http/pagination.js';
import { orNotFound } from '../../platform/http/problem.js';
import { IfMatch, type VersionCheck, WithETag } from '../../platform/http/versioning.js';
import { RateLimit } from '../../platform/limits/rate-limit.service.js';
import { CHANNEL_KINDS, type ChannelKind } from './channel-kinds.js';
import { ChannelTestService } from './channel-test.service.js';
import { ChannelDto, ChannelTestDto, SaveChannelDto, TestChannelDto } from './channel.dto.js';
import { ChannelsService } from './channels.service.js';

const KindParam = () =>
  Param('kind', {
    transform: (kind: ChannelKind) =>
      orNotFound(CHANNEL_KINDS.includes(kind) ? kind : null, 'kind of channel'),
  });

const NamesKind = () => ApiParam({ name: 'kind', enum: CHANNEL_KINDS });

@ApiTags('Channels')
@Controller(`${SITE_PATH}/channels`)
export class ChannelsController {
  constructor(
    private readonly channels: ChannelsService,
    private readonly tests: ChannelTestService,
  ) {}

  @Get()
  @Access('messages:read')
  @ApiReturns.page(ChannelDto, 'List the channels that are set up')
  list(@Scope() scope: SiteScope, @Query() query: PageQuery): Promise<Page<ChannelDto>> {
    return this.channels.list(scope, query);
  }

  @Get(':kind')
  @Access('messages:read')
  @ApiReturns.one(ChannelDto, 'Read a channel')
  @NamesKind()
  @WithETag()
  get(@Scope() scope: SiteScope, @KindParam() kind: ChannelKind): Promise<ChannelDto> {
    return this.channels.get(scope, kind);
  }

  @Put(':kind')
  @Access('channels:write')
  @RateLimit('channelChecksByTeam')
  @ApiReturns.one(ChannelDto, 'Set up a channel, change its credentials, or resume it')
  @NamesKind()
  @WithETag()
  save(
    @Scope() scope: SiteScope,
    @KindParam() kind: ChannelKind,
    @Body() input: SaveChannelDto,
    @IfMatch() check: VersionCheck,
  ): Promise<ChannelDto> {
    return this.channels.save(scope, kind, input, check);
  }

  @Post(':kind/test')
  @Access('channels:write')
  @RateLimit('channelChecksByTeam')
  @ApiReturns.one(ChannelTestDto, "Send a test message, and give the provider's answer")
  @NamesKind()
  test(
    @Scope() scope: SiteScope,
    @KindParam() kind: ChannelKind,
    @Body() input: TestChannelDto,
  ): Promise<ChannelTestDto> {
    return this.tests.test(scope, kind, input);
  }

  @Delete(':kind')
  @Access('channels:write')
  @ApiReturns.nothing('Delete a channel with its devices')
  @NamesKind()
  delete(
    @Scope() scope: SiteScope,
    @KindParam() kind: ChannelKind,
    @IfMatch() check: VersionCheck,
  ): Promise<void> {
    return this.channels.delete(scope, kind, check);
  }
}
