import { Controller, Delete, Get, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, SITE_PATH } from '../../platform/access/access.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { ApiReturns, IdParam } from '../../platform/http/operation.js';
import type { Page } from '../../platform/http/pagination.js';
import { AppUserDto, AppUsersQuery } from './app-user.dto.js';
import { AppUsersService } from './app-users.service.js';

@ApiTags('Events')
@Controller(`${SITE_PATH}/app-users`)
export class AppUsersController {
  constructor(private readonly users: AppUsersService) {}

  @Get()
  @Access('people:read')
  @ApiReturns.page(AppUserDto, 'List the users whom apps have named, newest first')
  list(@Scope() scope: SiteScope, @Query() query: AppUsersQuery): Promise<Page<AppUserDto>> {
    return this.users.list(scope, query);
  }

  @Get(':id')
  @Access('people:read')
  @ApiReturns.one(AppUserDto, "Read an app's user")
  get(@Scope() scope: SiteScope, @IdParam('user') id: string): Promise<AppUserDto> {
    return this.users.get(scope, id);
  }

  @Delete(':id')
  @Access('people:write')
  @ApiReturns.nothing("Erase an app's user, with their events, attachments, answers and feedback")
  erase(@Scope() scope: SiteScope, @IdParam('user') id: string): Promise<void> {
    return this.users.erase(scope, id);
  }
}
