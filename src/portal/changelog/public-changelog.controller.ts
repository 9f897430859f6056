import { Controller, Get, Param, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { MIB } from '../../format/limits.js';
import { inEnvelope, PublicApiReturns } from '../api/envelope.js';
import { PROJECT_PATH } from '../api/public-api.js';
import { PublicApiRoute, VISITOR } from '../api/visitor-header.js';
import type { CachedResponse } from '../core/cached-response.js';
import { toQueryString } from '../core/query-string.js';
import { ResponseCache } from '../core/response-cache.js';
import { CurrentVisit, type Visit } from '../core/visit.js';
import { PublicChangelogService } from './public-changelog.service.js';
import { PublicEntriesQuery, PublicEntryDto, UnseenDto, ViewedDto } from './public-entry.dto.js';

const MAX_CONTENT_BYTES = 8 * MIB;

@ApiTags('Public')
@Controller(`${PROJECT_PATH}/changelog`)
export class PublicChangelogController {
  constructor(
    private readonly responses: ResponseCache,
    private readonly changelog: PublicChangelogService,
  ) {}

  @Get()
  @PublicApiRoute(VISITOR.optional)
  @PublicApiReturns.data([PublicEntryDto], 'List the published changelog entries, newest first')
  list(@CurrentVisit() { portal }: Visit, @Query() query: PublicEntriesQuery): Promise<CachedResponse> {
    const { offset = 0 } = query;
    const load = async () => {
      const wanted = (await this.changelog.list(portal, { ...query, limit: undefined })).slice(offset);
      const data = await this.changelog.withContent(portal, wanted.slice(0, query.limit), MAX_CONTENT_BYTES);
      return { data, hasMore: data.length < wanted.length };
    };
    return this.responses.shared(
      portal,
      inEnvelope(['changelog', query], load, ({ data, hasMore }) => {
        const next = `${portal.apiPath}/changelog${toQueryString({ ...query, offset: offset + data.length })}`;
        return { fields: { data }, headers: hasMore ? { link: `<${next}>; rel="next"` } : undefined };
      }),
    );
  }

  @Get('unseen')
  @PublicApiRoute(VISITOR.required)
  @PublicApiReturns.data(UnseenDto, 'List the entries that this visitor has not viewed')
  unseen(@CurrentVisit() visit: Visit): Promise<UnseenDto> {
    return this.changelog.unseen(visit);
  }

  @Post(':id/viewed')
  @PublicApiRoute(VISITOR.required, 'write')
  @PublicApiReturns.data(ViewedDto, 'Mark an entry as viewed')
  markViewed(@CurrentVisit() visit: Visit, @Param('id') id: string): Promise<ViewedDto> {
    return this.changelog.markViewed(visit, id);
  }
}
