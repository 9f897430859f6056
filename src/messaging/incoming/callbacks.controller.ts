import { parse } from 'node:querystring';
import { Controller, HttpCode, Post, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { KIB } from '../../format/limits.js';
import { Access } from '../../platform/access/access.js';
import { Database } from '../../platform/database/database.js';
import { parseJson } from '../../platform/http/json-body.js';
import { IdParam } from '../../platform/http/operation.js';
import { orNotFound, tooLarge, unauthorized } from '../../platform/http/problem.js';
import { PublicUrlService } from '../../platform/http/public-url.service.js';
import type { RouteGroup } from '../../platform/http/route-group.js';
import { ChannelRegistry } from '../channels/channel-registry.js';
import { asObject } from '../channels/provider-client.js';
import { callbackPath } from '../links.js';
import { IncomingUpdatesService } from './incoming-updates.service.js';
const MAX_BODY = 256 * KIB;

/** Bots send JSON, and Twilio a form. */
export const PROVIDER_CALLBACKS: RouteGroup = {
  paths: /^\/api\/callbacks\//,
  headers: {},
  mediaType: 'text/plain; charset=utf-8',
  parseBody(bytes) {
    if (bytes.length > MAX_BODY) throw tooLarge(`An update may hold at most ${MAX_BODY / KIB} KiB.`);
    return /^\s*\{/.test(bytes.toString('utf8', 0, 100)) ? parseJson(bytes) : { ...parse(bytes.toString()) };
  },
  describe: ({ message }) => message,
};

@ApiExcludeController()
@Controller()
export class CallbacksController {
  constructor(
    private readonly db: Database,
    private readonly publicUrl: PublicUrlService,
    private readonly registry: ChannelRegistry,
    private readonly updates: IncomingUpdatesService,
  ) {}

  @Post(callbackPath(':id'))
  @Access('public')
  @HttpCode(200)
  async receive(
    @IdParam('channel') id: string,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<string> {
    const row = orNotFound(await this.db.channel.findUnique({ where: { id } }), 'channel');
    const channel = this.registry.open(row);
    // Twilio signs the address that it was given, which behind a proxy is not the one that arrives.
    const url = this.publicUrl.of(callbackPath(id) + new URL(request.url, 'http://host').search);
    const updates = this.registry.drivers[channel.kind].readCallback?.(channel, {
      url,
      headers: request.headers,
      body: asObject(request.body),
    });
    if (!updates) throw unauthorized('The request is not signed for this channel.');
    await this.updates.handle(
      channel,
      row.enabled ? updates : updates.filter(({ type }) => type !== 'start' && type !== 'message'),
    );
    if (channel.kind !== 'sms') return '';
    // Twilio would send any other answer on as a text.
    reply.type('text/xml');
    return '<Response/>';
  }
}
