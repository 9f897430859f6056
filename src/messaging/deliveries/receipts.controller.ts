import { Body, Controller, HttpCode, Param, Post } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { KIB } from '../../format/limits.js';
import { Access } from '../../platform/access/access.js';
import { OPTIONAL } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { parseJson } from '../../platform/http/json-body.js';
import { tooLarge } from '../../platform/http/problem.js';
import type { RouteGroup } from '../../platform/http/route-group.js';
import { IgnoresUnknownFields } from '../../platform/http/validation.pipe.js';
import { RateLimit } from '../../platform/limits/rate-limit.service.js';
import { receiptPath } from '../links.js';
import { type Receipt, RECEIPT_EVENTS, ReceiptsService } from './receipts.service.js';

/** A service worker on any site's origin posts here, as plain text so that it needs no preflight. */
export const RECEIPTS: RouteGroup = {
  paths: /^\/api\/receipts\//,
  headers: { 'access-control-allow-origin': '*', 'cross-origin-resource-policy': 'cross-origin' },
  preflightHeaders: {
    'access-control-allow-methods': 'POST',
    'access-control-allow-headers': 'Content-Type',
  },
  mediaType: 'application/json; charset=utf-8',
  parseBody(bytes) {
    if (bytes.length > KIB) throw tooLarge('A receipt may hold at most 1 KiB.');
    return parseJson(bytes);
  },
  describe: ({ message }) => JSON.stringify({ error: message }),
};

@IgnoresUnknownFields()
class ReceiptDto {
  @Input.oneOf(RECEIPT_EVENTS) event!: Receipt['event'];
  @Input.integer(0, 100, OPTIONAL) button?: number;
}

@ApiExcludeController()
@Controller()
export class ReceiptsController {
  constructor(private readonly receipts: ReceiptsService) {}

  @Post(receiptPath(':token'))
  @Access('public')
  @RateLimit('receiptsByIp')
  @HttpCode(204)
  record(@Param('token') token: string, @Body() { event, button }: ReceiptDto): Promise<void> {
    return this.receipts.record({ token, event, button });
  }
}
