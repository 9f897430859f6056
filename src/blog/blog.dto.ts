import { Input } from '../platform/http/input.js';
import { Output } from '../platform/http/output.js';
import { PageQuery } from '../platform/http/pagination.js';

export class CategoryDto {
  @Output.text() name!: string;
  @Output.integer() count!: number;
}

export class ArticleDto {
  @Output.text() slug!: string;
  @Output.text() title!: string;
  @Output.instant({ nullable: true }) publishedAt!: string | null;
  @Output.instant({ nullable: true, description: 'As the site reports it.' }) createdAt!: string | null;
  @Output.text({ nullable: true }) category!: string | null;
  @Output.integer({ nullable: true }) wordCount!: number | null;
}

class BlogFiguresDto {
  @Output.id() siteId!: string;
  @Output.integer() totalArticles!: number;
  @Output.integer({ nullable: true }) totalDrafts!: number | null;
  @Output.instant({ nullable: true }) lastPublishedAt!: Date | null;
}

export class BlogDto extends BlogFiguresDto {
  @Output.list(CategoryDto) categories!: CategoryDto[];
  @Output.list(ArticleDto, { description: 'At most 20, newest first.' }) recentArticles!: ArticleDto[];
  @Output.instant({ description: 'When the figures last changed.' }) updatedAt!: Date;
}

export class HistoryQuery extends PageQuery {
  @Input.day({ query: 'one' }) from?: string;
  @Input.day({ query: 'one' }) to?: string;
  @Input.oneOf(['date', '-date'], { query: 'one', description: 'Oldest first by default.' }) sort:
    'date' | '-date' = 'date';
}

export class HistoryPointDto {
  @Output.day() date!: string;
  @Output.integer() totalArticles!: number;
  @Output.integer({ nullable: true }) totalDrafts!: number | null;
  @Output.oneOf(['observed', 'reported'], {
    description: "Seen by a sync that day, or from the site's `articleHistory`.",
  })
  origin!: 'observed' | 'reported';
}

export class SiteBlogDto extends BlogFiguresDto {
  @Output.text() slug!: string;
  @Output.text() name!: string;
  @Output.integer({ nullable: true, description: '`null` where the history is shorter than that.' })
  growthIn30Days!: number | null;
}

export class BlogSummaryDto {
  @Output.integer() totalArticles!: number;
  @Output.integer() totalDrafts!: number;
  @Output.instant({ nullable: true }) lastPublishedAt!: Date | null;
  @Output.list(CategoryDto, { description: 'The 100 largest, added up by name.' }) categories!: CategoryDto[];
  @Output.list(SiteBlogDto, { description: 'The sites that have a blog, largest first.' })
  sites!: SiteBlogDto[];
}
