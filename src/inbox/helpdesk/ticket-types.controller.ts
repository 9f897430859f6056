import { Body, Controller, Delete, Get, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, SITE_PATH } from '../../platform/access/access.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { Idempotent } from '../../platform/http/idempotency.js';
import { ApiReturns, IdParam } from '../../platform/http/operation.js';
import type { Page } from '../../platform/http/pagination.js';
import { IfMatch, type VersionCheck, WithETag } from '../../platform/http/versioning.js';
import {
  CreateTicketTypeDto,
  TicketTypeDto,
  TicketTypesQuery,
  UpdateTicketTypeDto,
} from './ticket-type.dto.js';
import { TicketTypesService } from './ticket-types.service.js';

@ApiTags('Helpdesk')
@Controller(`${SITE_PATH}/ticket-types`)
export class TicketTypesController {
  constructor(private readonly types: TicketTypesService) {}

  @Get()
  @Access('feedback:read')
  @ApiReturns.page(TicketTypeDto, 'List ticket types, oldest first')
  list(@Scope() scope: SiteScope, @Query() query: TicketTypesQuery): Promise<Page<TicketTypeDto>> {
    return this.types.list(scope, query);
  }

  @Post()
  @Access('helpdesk:write')
  @ApiReturns.created(TicketTypeDto, 'Add a ticket type')
  @Idempotent()
  @WithETag()
  create(@Scope() scope: SiteScope, @Body() input: CreateTicketTypeDto): Promise<TicketTypeDto> {
    return this.types.create(scope, input);
  }

  @Get(':id')
  @Access('feedback:read')
  @ApiReturns.one(TicketTypeDto, 'Read a ticket type')
  @WithETag()
  get(@Scope() scope: SiteScope, @IdParam('ticket type') id: string): Promise<TicketTypeDto> {
    return this.types.get(scope, id);
  }

  @Patch(':id')
  @Access('helpdesk:write')
  @ApiReturns.one(TicketTypeDto, 'Edit a ticket type')
  @WithETag()
  update(
    @Scope() scope: SiteScope,
    @IdParam('ticket type') id: string,
    @Body() input: UpdateTicketTypeDto,
    @IfMatch() check: VersionCheck,
  ): Promise<TicketTypeDto> {
    return this.types.update(scope, id, input, check);
  }

  @Delete(':id')
  @Access('helpdesk:write')
  @ApiReturns.nothing('Delete a ticket type')
  delete(
    @Scope() scope: SiteScope,
    @IdParam('ticket type') id: string,
    @IfMatch() check: VersionCheck,
  ): Promise<void> {
    return this.types.delete(scope, id, check);
  }
}
