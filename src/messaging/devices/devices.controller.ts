import { Body, Controller, Delete, Get, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, SITE_PATH } from '../../platform/access/access.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { ApiReturns, IdParam } from '../../platform/http/operation.js';
import type { Page } from '../../platform/http/pagination.js';
import {
  CreateDeviceDto,
  CreateDeviceLinkDto,
  DeviceDto,
  DeviceLinkDto,
  DevicesQuery,
} from './device.dto.js';
import { DevicesService } from './devices.service.js';

@ApiTags('Devices')
@Controller(SITE_PATH)
export class DevicesController {
  constructor(private readonly devices: DevicesService) {}

  @Get('devices')
  @Access('people:read')
  @ApiReturns.page(DeviceDto, 'List subscribed devices, newest first')
  list(@Scope() scope: SiteScope, @Query() query: DevicesQuery): Promise<Page<DeviceDto>> {
    return this.devices.list(scope, query);
  }

  @Post('devices')
  @Access('people:write')
  @ApiReturns.created(DeviceDto, 'Add a device whose owner has agreed, or update the one with this address')
  create(@Scope() scope: SiteScope, @Body() input: CreateDeviceDto): Promise<DeviceDto> {
    return this.devices.create(scope, input);
  }

  @Get('devices/:id')
  @Access('people:read')
  @ApiReturns.one(DeviceDto, 'Read a device')
  get(@Scope() scope: SiteScope, @IdParam('device') id: string): Promise<DeviceDto> {
    return this.devices.get(scope, id);
  }

  @Delete('devices/:id')
  @Access('people:write')
  @ApiReturns.nothing('Delete a device')
  delete(@Scope() scope: SiteScope, @IdParam('device') id: string): Promise<void> {
    return this.devices.delete(scope, id);
  }

  @Post('device-links')
  @Access('people:write')
  @ApiReturns.created(
    DeviceLinkDto,
    'Make a link with which a person subscribes a chat, a phone or an address',
  )
  createLink(@Scope() scope: SiteScope, @Body() input: CreateDeviceLinkDto): Promise<DeviceLinkDto> {
    return this.devices.createLink(scope, input);
  }
}
