import { Body, Controller, Get, Put } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, TEAM_PATH } from '../platform/access/access.js';
import type { TeamScope } from '../platform/access/scope.js';
import { ApiReturns } from '../platform/http/operation.js';
import { AlertSettingsDto, AlertSettingsService } from './alert-settings.service.js';

@ApiTags('Members')
@Controller(`${TEAM_PATH}/alerts`)
export class AlertsController {
  constructor(private readonly settings: AlertSettingsService) {}

  @Get()
  @Access('team:write')
  @ApiReturns.one(AlertSettingsDto, 'Whether you get alerts by mail')
  get(@Scope() scope: TeamScope): Promise<AlertSettingsDto> {
    return this.settings.get(scope);
  }

  @Put()
  @Access('team:write')
  @ApiReturns.one(AlertSettingsDto, 'Opt in to, or out of, alerts by mail')
  set(@Scope() scope: TeamScope, @Body() input: AlertSettingsDto): Promise<AlertSettingsDto> {
    return this.settings.set(scope, input);
  }
}
