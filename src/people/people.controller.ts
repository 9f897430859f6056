import { Body, Controller, Delete, Get, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, SITE_PATH } from '../platform/access/access.js';
import type { SiteScope } from '../platform/access/scope.js';
import { Idempotent } from '../platform/http/idempotency.js';
import { ApiReturns, IdParam } from '../platform/http/operation.js';
import { type Page, PageQuery } from '../platform/http/pagination.js';
import { IfMatch, type VersionCheck, WithETag } from '../platform/http/versioning.js';
import { ActivityDto } from './activity/activity.dto.js';
import { ActivityService } from './activity/activity.service.js';
import { PeopleService } from './people.service.js';
import { MergePersonDto, PeopleQuery, PersonDto, SavePersonDto } from './person.dto.js';

@ApiTags('People')
@Controller(`${SITE_PATH}/people`)
export class PeopleController {
  constructor(
    private readonly people: PeopleService,
    private readonly activity: ActivityService,
  ) {}

  @Get()
  @Access('people:read')
  @ApiReturns.page(PersonDto, 'List and search people, newest first')
  list(@Scope() scope: SiteScope, @Query() query: PeopleQuery): Promise<Page<PersonDto>> {
    return this.people.list(scope, query);
  }

  @Post()
  @Access('people:write')
  @ApiReturns.created(PersonDto, 'Add a person')
  @Idempotent()
  @WithETag()
  create(@Scope() scope: SiteScope, @Body() input: SavePersonDto): Promise<PersonDto> {
    return this.people.create(scope, input);
  }

  @Get(':id')
  @Access('people:read')
  @ApiReturns.one(PersonDto, 'Read a person')
  @WithETag()
  get(@Scope() scope: SiteScope, @IdParam('person') id: string): Promise<PersonDto> {
    return this.people.get(scope, id);
  }

  @Get(':id/activity')
  @Access('people:read')
  @ApiReturns.page(
    ActivityDto,
    'List what a person did, newest first. A key gets only what its scopes let it read',
  )
  async listActivity(
    @Scope() scope: SiteScope,
    @IdParam('person') id: string,
    @Query() query: PageQuery,
  ): Promise<Page<ActivityDto>> {
    return this.activity.list((await this.people.get(scope, id)).id, query, scope);
  }

  @Patch(':id')
  @Access('people:write')
  @ApiReturns.one(PersonDto, 'Edit, tag or block a person')
  @WithETag()
  update(
    @Scope() scope: SiteScope,
    @IdParam('person') id: string,
    @Body() input: SavePersonDto,
    @IfMatch() check: VersionCheck,
  ): Promise<PersonDto> {
    return this.people.update(scope, id, input, check);
  }

  @Post(':id/merge')
  @Access('people:write')
  @ApiReturns.one(PersonDto, 'Merge a person into another')
  merge(
    @Scope() scope: SiteScope,
    @IdParam('person') id: string,
    @Body() input: MergePersonDto,
  ): Promise<PersonDto> {
    return this.people.merge(scope, id, input);
  }

  @Delete(':id')
  @Access('people:write')
  @ApiReturns.nothing('Erase a person, with their votes, comments and feedback')
  erase(
    @Scope() scope: SiteScope,
    @IdParam('person') id: string,
    @IfMatch() check: VersionCheck,
  ): Promise<void> {
    return this.people.erase(scope, id, check);
  }
}
