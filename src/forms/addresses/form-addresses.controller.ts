import { Body, Controller, Delete, Get, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, SITE_PATH } from '../../platform/access/access.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { Idempotent } from '../../platform/http/idempotency.js';
import { ApiReturns, IdParam } from '../../platform/http/operation.js';
import { type Page, PageQuery } from '../../platform/http/pagination.js';
import { RateLimit } from '../../platform/limits/rate-limit.service.js';
import { CreateFormAddressDto, FormAddressDto } from './form-address.dto.js';
import { FormAddressesService } from './form-addresses.service.js';

@ApiTags('Forms')
@Controller(`${SITE_PATH}/form-addresses`)
export class FormAddressesController {
  constructor(private readonly addresses: FormAddressesService) {}

  @Get()
  @Access('forms:read')
  @ApiReturns.page(FormAddressDto, 'List the addresses outside the team that forms can deliver to')
  list(@Scope() scope: SiteScope, @Query() query: PageQuery): Promise<Page<FormAddressDto>> {
    return this.addresses.list(scope, query);
  }

  @Post()
  @Access('forms:write')
  @RateLimit('formAddressMailsByTeam')
  @ApiReturns.created(FormAddressDto, 'Add an address and ask its owner to confirm, or ask again')
  @Idempotent()
  create(@Scope() scope: SiteScope, @Body() input: CreateFormAddressDto): Promise<FormAddressDto> {
    return this.addresses.create(scope, input);
  }

  @Delete(':id')
  @Access('forms:write')
  @ApiReturns.nothing('Delete an address')
  delete(@Scope() scope: SiteScope, @IdParam('address') id: string): Promise<void> {
    return this.addresses.delete(scope, id);
  }
}
