import { Body, Controller, Delete, Get, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, SITE_PATH } from '../../platform/access/access.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { Idempotent } from '../../platform/http/idempotency.js';
import { ApiReturns, IdParam } from '../../platform/http/operation.js';
import { type Page, PageQuery } from '../../platform/http/pagination.js';
import { IfMatch, type VersionCheck, WithETag } from '../../platform/http/versioning.js';
import { CreateSequenceDto, SequenceDto, UpdateSequenceDto } from './sequence.dto.js';
import { SequencesService } from './sequences.service.js';

@ApiTags('Messages')
@Controller(`${SITE_PATH}/sequences`)
export class SequencesController {
  constructor(private readonly sequences: SequencesService) {}

  @Get()
  @Access('messages:read')
  @ApiReturns.page(SequenceDto, 'List sequences, newest first')
  list(@Scope() scope: SiteScope, @Query() query: PageQuery): Promise<Page<SequenceDto>> {
    return this.sequences.list(scope, query);
  }

  @Post()
  @Access('messages:write')
  @ApiReturns.created(SequenceDto, 'Add a sequence')
  @Idempotent()
  @WithETag()
  create(@Scope() scope: SiteScope, @Body() input: CreateSequenceDto): Promise<SequenceDto> {
    return this.sequences.create(scope, input);
  }

  @Get(':id')
  @Access('messages:read')
  @ApiReturns.one(SequenceDto, 'Read a sequence')
  @WithETag()
  get(@Scope() scope: SiteScope, @IdParam('sequence') id: string): Promise<SequenceDto> {
    return this.sequences.get(scope, id);
  }

  @Patch(':id')
  @Access('messages:write')
  @ApiReturns.one(SequenceDto, 'Edit a sequence')
  @WithETag()
  update(
    @Scope() scope: SiteScope,
    @IdParam('sequence') id: string,
    @Body() input: UpdateSequenceDto,
    @IfMatch() check: VersionCheck,
  ): Promise<SequenceDto> {
    return this.sequences.update(scope, id, input, check);
  }

  @Delete(':id')
  @Access('messages:write')
  @ApiReturns.nothing('Delete a sequence')
  delete(
    @Scope() scope: SiteScope,
    @IdParam('sequence') id: string,
    @IfMatch() check: VersionCheck,
  ): Promise<void> {
    return this.sequences.delete(scope, id, check);
  }
}
