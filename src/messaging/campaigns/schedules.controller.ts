import { Body, Controller, Delete, Get, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, SITE_PATH } from '../../platform/access/access.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { Idempotent } from '../../platform/http/idempotency.js';
import { ApiReturns, IdParam } from '../../platform/http/operation.js';
import { type Page, PageQuery } from '../../platform/http/pagination.js';
import { IfMatch, type VersionCheck, WithETag } from '../../platform/http/versioning.js';
import { CreateScheduleDto, ScheduleDto, UpdateScheduleDto } from './schedule.dto.js';
import { SchedulesService } from './schedules.service.js';

@ApiTags('Messages')
@Controller(`${SITE_PATH}/message-schedules`)
export class SchedulesController {
  constructor(private readonly schedules: SchedulesService) {}

  @Get()
  @Access('messages:read')
  @ApiReturns.page(ScheduleDto, 'List recurring messages, newest first')
  list(@Scope() scope: SiteScope, @Query() query: PageQuery): Promise<Page<ScheduleDto>> {
    return this.schedules.list(scope, query);
  }

  @Post()
  @Access('messages:write')
  @ApiReturns.created(ScheduleDto, 'Add a recurring message')
  @Idempotent()
  @WithETag()
  create(@Scope() scope: SiteScope, @Body() input: CreateScheduleDto): Promise<ScheduleDto> {
    return this.schedules.create(scope, input);
  }

  @Get(':id')
  @Access('messages:read')
  @ApiReturns.one(ScheduleDto, 'Read a recurring message')
  @WithETag()
  get(@Scope() scope: SiteScope, @IdParam('recurring message') id: string): Promise<ScheduleDto> {
    return this.schedules.get(scope, id);
  }

  @Patch(':id')
  @Access('messages:write')
  @ApiReturns.one(ScheduleDto, 'Edit a recurring message')
  @WithETag()
  update(
    @Scope() scope: SiteScope,
    @IdParam('recurring message') id: string,
    @Body() input: UpdateScheduleDto,
    @IfMatch() check: VersionCheck,
  ): Promise<ScheduleDto> {
    return this.schedules.update(scope, id, input, check);
  }

  @Delete(':id')
  @Access('messages:write')
  @ApiReturns.nothing('Delete a recurring message')
  delete(
    @Scope() scope: SiteScope,
    @IdParam('recurring message') id: string,
    @IfMatch() check: VersionCheck,
  ): Promise<void> {
    return this.schedules.delete(scope, id, check);
  }
}
