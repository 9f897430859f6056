import { Controller, createParamDecorator, Get, Header, Query } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { requestOf } from '../../platform/access/access.js';
import { EntryFilters } from '../changelog/public-entry.dto.js';
import { type CachedResponse, SendsCachedResponse } from '../core/cached-response.js';
import { credentialsFromCookies } from '../core/cookies.js';
import { PublicRoute } from '../core/public-route.js';
import { CurrentVisit, type Visit } from '../core/visit.js';
import { FEED_FORMATS, type FeedFormat } from './feed-document.js';
import { ChangesQuery, FeedsService } from './feeds.service.js';

const inEachFormat = (name: string) => FEED_FORMATS.map((format) => `${name}.${format}`);
const Format = createParamDecorator((_: unknown, context) =>
  requestOf(context).routeOptions.url?.split('.').at(-1),
);

@ApiExcludeController()
@Controller('p/:slug')
@SendsCachedResponse()
export class FeedsController {
  constructor(private readonly feeds: FeedsService) {}

  @Get(inEachFormat('changes'))
  @PublicRoute({ activity: 'read', credentialsOf: credentialsFromCookies })
  @Header('access-control-allow-origin', '*')
  changes(
    @CurrentVisit() { portal }: Visit,
    @Format() format: FeedFormat,
    @Query() query: ChangesQuery,
  ): Promise<CachedResponse> {
    return this.feeds.changes(portal, format, query);
  }

  @Get(inEachFormat('changelog'))
  @PublicRoute({ activity: 'read', credentialsOf: credentialsFromCookies })
  @Header('access-control-allow-origin', '*')
  changelog(
    @CurrentVisit() { portal }: Visit,
    @Format() format: FeedFormat,
    @Query() query: EntryFilters,
  ): Promise<CachedResponse> {
    return this.feeds.changelog(portal, format, query);
  }
}
