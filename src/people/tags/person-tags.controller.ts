import { Body, Controller, Get, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, SITE_PATH } from '../../platform/access/access.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { ApiReturns } from '../../platform/http/operation.js';
import { type Page, PageQuery } from '../../platform/http/pagination.js';
import { NameTagDto, PersonTagDto, RenameTagDto } from './person-tag.dto.js';
import { PersonTagsService } from './person-tags.service.js';

/** A tag is any text, so it is named in the body and not in the path. */
@ApiTags('People')
@Controller(`${SITE_PATH}/person-tags`)
export class PersonTagsController {
  constructor(private readonly tags: PersonTagsService) {}

  @Get()
  @Access('people:read')
  @ApiReturns.page(PersonTagDto, "List the tags of a site's people")
  list(@Scope() scope: SiteScope, @Query() query: PageQuery): Promise<Page<PersonTagDto>> {
    return this.tags.list(scope, query);
  }

  @Post('rename')
  @Access('people:write')
  @ApiReturns.one(PersonTagDto, 'Rename a tag on every person')
  rename(@Scope() scope: SiteScope, @Body() { tag, to }: RenameTagDto): Promise<PersonTagDto> {
    return this.tags.replace(scope, tag, to);
  }

  @Post('remove')
  @Access('people:write')
  @ApiReturns.one(PersonTagDto, 'Remove a tag from every person')
  remove(@Scope() scope: SiteScope, @Body() { tag }: NameTagDto): Promise<PersonTagDto> {
    return this.tags.replace(scope, tag);
  }
}
