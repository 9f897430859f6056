import { Controller, Get, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, TEAM_PATH } from '../platform/access/access.js';
import type { SiteScope, TeamScope } from '../platform/access/scope.js';
import { ApiReturns } from '../platform/http/operation.js';
import type { Page } from '../platform/http/pagination.js';
import { ArticlesQuery } from './articles.dto.js';
import { ArticlesService } from './articles.service.js';
import { ArticleDto, BlogDto, BlogSummaryDto, HistoryPointDto, HistoryQuery } from './blog.dto.js';
import { BlogService } from './blog.service.js';

@ApiTags('Blog')
@Controller(TEAM_PATH)
export class BlogController {
  constructor(
    private readonly blogs: BlogService,
    private readonly articles: ArticlesService,
  ) {}

  @Get('sites/:site/blog')
  @Access('blog:read')
  @ApiReturns.one(BlogDto, "Read the site's blog figures")
  get(@Scope() scope: SiteScope): Promise<BlogDto> {
    return this.blogs.get(scope);
  }

  @Get('sites/:site/blog/history')
  @Access('blog:read')
  @ApiReturns.page(HistoryPointDto, 'List the number of articles, day by day')
  history(@Scope() scope: SiteScope, @Query() query: HistoryQuery): Promise<Page<HistoryPointDto>> {
    return this.blogs.history(scope, query);
  }

  @Get('sites/:site/blog/articles')
  @Access('blog:read')
  @ApiReturns.page(ArticleDto, 'List every article that the site names')
  listArticles(@Scope() scope: SiteScope, @Query() query: ArticlesQuery): Promise<Page<ArticleDto>> {
    return this.articles.list(scope, query);
  }

  @Get('blog-summary')
  @Access('blog:read')
  @ApiReturns.one(BlogSummaryDto, "Compare the blogs of the team's sites")
  summary(@Scope() scope: TeamScope): Promise<BlogSummaryDto> {
    return this.blogs.summary(scope);
  }
}
