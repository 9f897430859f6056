import { Body, Controller, Delete, Get, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, SITE_PATH } from '../platform/access/access.js';
import type { SiteScope } from '../platform/access/scope.js';
import { Idempotent } from '../platform/http/idempotency.js';
import { ApiReturns, IdParam } from '../platform/http/operation.js';
import { type Page, PageQuery } from '../platform/http/pagination.js';
import { IfMatch, type VersionCheck, WithETag } from '../platform/http/versioning.js';
import { CreateFormDto, FormDto, UpdateFormDto } from './form.dto.js';
import { FormsService } from './forms.service.js';

@ApiTags('Forms')
@Controller(`${SITE_PATH}/forms`)
export class FormsController {
  constructor(private readonly forms: FormsService) {}

  @Get()
  @Access('forms:read')
  @ApiReturns.page(FormDto, 'List forms, oldest first')
  list(@Scope() scope: SiteScope, @Query() query: PageQuery): Promise<Page<FormDto>> {
    return this.forms.list(scope, query);
  }

  @Post()
  @Access('forms:write')
  @ApiReturns.created(FormDto, 'Add a form')
  @Idempotent()
  @WithETag()
  create(@Scope() scope: SiteScope, @Body() input: CreateFormDto): Promise<FormDto> {
    return this.forms.create(scope, input);
  }

  @Get(':id')
  @Access('forms:read')
  @ApiReturns.one(FormDto, 'Read a form')
  @WithETag()
  get(@Scope() scope: SiteScope, @IdParam('form') id: string): Promise<FormDto> {
    return this.forms.get(scope, id);
  }

  @Patch(':id')
  @Access('forms:write')
  @ApiReturns.one(FormDto, 'Edit a form')
  @WithETag()
  update(
    @Scope() scope: SiteScope,
    @IdParam('form') id: string,
    @Body() input: UpdateFormDto,
    @IfMatch() check: VersionCheck,
  ): Promise<FormDto> {
    return this.forms.update(scope, id, input, check);
  }

  @Delete(':id')
  @Access('forms:write')
  @ApiReturns.nothing('Delete a form with its submissions')
  delete(
    @Scope() scope: SiteScope,
    @IdParam('form') id: string,
    @IfMatch() check: VersionCheck,
  ): Promise<void> {
    return this.forms.delete(scope, id, check);
  }
}
