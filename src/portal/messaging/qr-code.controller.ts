import { Controller, Get, Query, type StreamableFile } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, SITE_PATH } from '../../platform/access/access.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { ApiReturns } from '../../platform/http/operation.js';
import { QrCodeQuery, QrCodeService } from './qr-code.service.js';

@ApiTags('Channels')
@Controller(`${SITE_PATH}/messaging/qr-code`)
export class QrCodeController {
  constructor(private readonly codes: QrCodeService) {}

  @Get()
  @Access('messages:read')
  @ApiReturns.download(['image/svg+xml', 'image/png'], 'Download a QR code with which people subscribe')
  get(@Scope() scope: SiteScope, @Query() query: QrCodeQuery): Promise<StreamableFile> {
    return this.codes.create(scope, query);
  }
}
