import { Body, Controller, Delete, Get, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, TEAM_PATH } from '../platform/access/access.js';
import type { TeamScope } from '../platform/access/scope.js';
import { Idempotent } from '../platform/http/idempotency.js';
import { ApiReturns, IdParam } from '../platform/http/operation.js';
import type { Page } from '../platform/http/pagination.js';
import { IfMatch, WithETag, type VersionCheck } from '../platform/http/versioning.js';
import { ApiKeyDto, CreateKeyDto, KeysQuery, NewKeyDto, UpdateKeyDto } from './api-key.dto.js';
import { ApiKeysService, personalKeysOf } from './api-keys.service.js';

@ApiTags('API keys')
@Controller(`${TEAM_PATH}/personal-keys`)
export class PersonalKeysController {
  constructor(private readonly keys: ApiKeysService) {}

  @Get()
  @Access('personal-keys:manage')
  @ApiReturns.page(ApiKeyDto, 'List your personal keys')
  list(@Scope() scope: TeamScope, @Query() query: KeysQuery): Promise<Page<ApiKeyDto>> {
    return this.keys.list(scope, query, personalKeysOf(scope));
  }

  @Post()
  @Access('personal-keys:manage')
  @ApiReturns.created(NewKeyDto, 'Make a key that can do no more than your role allows')
  @Idempotent()
  @WithETag()
  create(@Scope() scope: TeamScope, @Body() input: CreateKeyDto): Promise<NewKeyDto> {
    return this.keys.create(scope, input, { personal: true });
  }

  @Patch(':id')
  @Access('personal-keys:manage')
  @ApiReturns.one(ApiKeyDto, 'Change the name or the scopes of one of your personal keys')
  @WithETag()
  async update(
    @Scope() scope: TeamScope,
    @IdParam('API key') id: string,
    @Body() input: UpdateKeyDto,
    @IfMatch() check: VersionCheck,
  ): Promise<ApiKeyDto> {
    await this.keys.checkIsOwn(scope, id);
    return this.keys.update(scope, id, input, check);
  }

  @Delete(':id')
  @Access('personal-keys:manage')
  @ApiReturns.nothing('Revoke one of your personal keys')
  async revoke(
    @Scope() scope: TeamScope,
    @IdParam('API key') id: string,
    @IfMatch() check: VersionCheck,
  ): Promise<void> {
    await this.keys.checkIsOwn(scope, id);
    return this.keys.revoke(scope, id, check);
  }
}
