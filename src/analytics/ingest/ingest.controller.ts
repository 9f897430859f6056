import { Controller, Get, Post, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { isbot } from 'isbot';
import { Access } from '../../platform/access/access.js';
import { readAsset } from '../../platform/html/html.js';
import { AppRoute, CurrentApp } from '../apps/app-key.guard.js';
import type { CallingApp } from '../apps/app.js';
import { type IngestReply, IngestService } from './ingest.service.js';

const SCRIPT = readAsset('analytics.js');

/** Only what claims to be a browser runs a page's scripts. The list also knows curl and Node, which are not ignored. */
function isCrawler({ platform }: CallingApp, { headers }: FastifyRequest): boolean {
  const agent = headers['user-agent']?.slice(0, 500) ?? '';
  return platform === 'web' && /mozilla|bot|spider|crawl/i.test(agent) && isbot(agent);
}

@ApiExcludeController()
@Controller('v1')
export class IngestController {
  constructor(private readonly ingest: IngestService) {}

  @Get('script.js')
  @Access('public')
  script(@Res() reply: FastifyReply): void {
    void reply
      .type('text/javascript; charset=utf-8')
      .header('cache-control', 'public, max-age=3600')
      .send(SCRIPT);
  }

  @Post('ingest')
  @AppRoute('client')
  async take(
    @CurrentApp() app: CallingApp,
    @Req() request: FastifyRequest,
  ): Promise<IngestReply & { ignored?: 'bot' }> {
    return isCrawler(app, request)
      ? { accepted: 0, rejected: 0, ignored: 'bot' }
      : this.ingest.take(app, request);
  }

  @Post('import')
  @AppRoute('import')
  import(@CurrentApp() app: CallingApp, @Req() request: FastifyRequest): Promise<IngestReply> {
    return this.ingest.take(app, request);
  }
}
