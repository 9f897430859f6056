import { Body, Controller, Delete, Get, Patch, Post, Query } from '@nestjs/common';
import { ApiBody, ApiTags } from '@nestjs/swagger';
import { Access, Scope, TEAM_PATH } from '../platform/access/access.js';
import type { TeamScope } from '../platform/access/scope.js';
import { Idempotent } from '../platform/http/idempotency.js';
import { ApiReturns, IdParam } from '../platform/http/operation.js';
import type { Page } from '../platform/http/pagination.js';
import { IfMatch, WithETag, type VersionCheck } from '../platform/http/versioning.js';
import { ApiKeyDto, CreateKeyDto, KeysQuery, NewKeyDto, RotateKeyDto, UpdateKeyDto } from './api-key.dto.js';
import { ApiKeysService } from './api-keys.service.js';

@ApiTags('API keys')
@Controller(`${TEAM_PATH}/api-keys`)
export class ApiKeysController {
  constructor(private readonly keys: ApiKeysService) {}

  @Get()
  @Access('keys:manage')
  @ApiReturns.page(ApiKeyDto, "List the team's keys")
  list(@Scope() scope: TeamScope, @Query() query: KeysQuery): Promise<Page<ApiKeyDto>> {
    return this.keys.list(scope, query);
  }

  @Post()
  @Access('keys:manage')
  @ApiReturns.created(NewKeyDto, 'Make a key')
  @Idempotent()
  @WithETag()
  create(@Scope() scope: TeamScope, @Body() input: CreateKeyDto): Promise<NewKeyDto> {
    return this.keys.create(scope, input);
  }

  @Get(':id')
  @Access('keys:manage')
  @ApiReturns.one(ApiKeyDto, "Read a key's settings")
  @WithETag()
  get(@Scope() scope: TeamScope, @IdParam('API key') id: string): Promise<ApiKeyDto> {
    return this.keys.get(scope.teamId, id);
  }

  // The method's name is the route's operationId, which generated clients depend on.
  @Patch(':id')
  @Access('keys:manage')
  @ApiReturns.one(ApiKeyDto, "Change a key's name or scopes")
  @WithETag()
  rename(
    @Scope() scope: TeamScope,
    @IdParam('API key') id: string,
    @Body() input: UpdateKeyDto,
    @IfMatch() check: VersionCheck,
  ): Promise<ApiKeyDto> {
    return this.keys.update(scope, id, input, check);
  }

  @Post(':id/rotate')
  @Access('keys:manage')
  @ApiReturns.one(NewKeyDto, 'Replace a key, and let the old one work for a while')
  @ApiBody({ type: RotateKeyDto, required: false })
  @WithETag()
  rotate(
    @Scope() scope: TeamScope,
    @IdParam('API key') id: string,
    @Body() { graceHours }: RotateKeyDto,
    @IfMatch() check: VersionCheck,
  ): Promise<NewKeyDto> {
    return this.keys.rotate(scope, id, graceHours, check);
  }

  @Delete(':id')
  @Access('keys:manage')
  @ApiReturns.nothing('Revoke a key')
  revoke(
    @Scope() scope: TeamScope,
    @IdParam('API key') id: string,
    @IfMatch() check: VersionCheck,
  ): Promise<void> {
    return this.keys.revoke(scope, id, check);
  }
}
