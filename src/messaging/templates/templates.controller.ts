import { Body, Controller, Delete, Get, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, SITE_PATH } from '../../platform/access/access.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { Idempotent } from '../../platform/http/idempotency.js';
import { ApiReturns, IdParam } from '../../platform/http/operation.js';
import { type Page, PageQuery } from '../../platform/http/pagination.js';
import { IfMatch, type VersionCheck, WithETag } from '../../platform/http/versioning.js';
import { CreateTemplateDto, TemplateDto, UpdateTemplateDto } from './template.dto.js';
import { TemplatesService } from './templates.service.js';

@ApiTags('Messages')
@Controller(`${SITE_PATH}/message-templates`)
export class TemplatesController {
  constructor(private readonly templates: TemplatesService) {}

  @Get()
  @Access('messages:read')
  @ApiReturns.page(TemplateDto, 'List templates by key')
  list(@Scope() scope: SiteScope, @Query() query: PageQuery): Promise<Page<TemplateDto>> {
    return this.templates.list(scope, query);
  }

  @Post()
  @Access('messages:write')
  @ApiReturns.created(TemplateDto, 'Add a template')
  @Idempotent()
  @WithETag()
  create(@Scope() scope: SiteScope, @Body() input: CreateTemplateDto): Promise<TemplateDto> {
    return this.templates.create(scope, input);
  }

  @Get(':id')
  @Access('messages:read')
  @ApiReturns.one(TemplateDto, 'Read a template')
  @WithETag()
  get(@Scope() scope: SiteScope, @IdParam('template') id: string): Promise<TemplateDto> {
    return this.templates.get(scope, id);
  }

  @Patch(':id')
  @Access('messages:write')
  @ApiReturns.one(TemplateDto, 'Edit a template. `null` removes a field')
  @WithETag()
  update(
    @Scope() scope: SiteScope,
    @IdParam('template') id: string,
    @Body() input: UpdateTemplateDto,
    @IfMatch() check: VersionCheck,
  ): Promise<TemplateDto> {
    return this.templates.update(scope, id, input, check);
  }

  @Delete(':id')
  @Access('messages:write')
  @ApiReturns.nothing('Delete a template')
  delete(
    @Scope() scope: SiteScope,
    @IdParam('template') id: string,
    @IfMatch() check: VersionCheck,
  ): Promise<void> {
    return this.templates.delete(scope, id, check);
  }
}
