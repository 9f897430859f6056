import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import { toQueryString } from '../core/query-string.js';
import { PublicFilters } from './public-filters.js';

export class SearchFilters extends PublicFilters {
  @Input.text({ min: 0, max: 200, query: 'one', description: "Part of the item's text, in any letter case." })
  q?: string;
  @Input.integer(1, 365, { query: 'one' }) modified_within_days?: number;
}

export class PublicItemsQuery extends SearchFilters {
  @Input.integer(1, 1_000_000, { query: 'one' }) page: number = 1;
  @Input.integer(1, 200, { query: 'one', description: '50 by default.' }) page_size: number = 50;
}

export class PaginationDto {
  @Output.integer() page!: number;
  @Output.integer() page_size!: number;
  @Output.integer() total_items!: number;
  @Output.integer() total_pages!: number;
  @Output.boolean() has_next!: boolean;
  @Output.boolean() has_prev!: boolean;
  @Output.integer({ nullable: true }) next_page!: number | null;
  @Output.integer({ nullable: true }) prev_page!: number | null;
}

export class LinksDto {
  @Output.text() self!: string;
  @Output.text() first!: string;
  @Output.text() last!: string;
  @Output.text({ nullable: true }) next!: string | null;
  @Output.text({ nullable: true }) prev!: string | null;
}

export interface NumberedPage<Entry> {
  data: Entry[];
  pagination: PaginationDto;
  links: LinksDto;
}

export function numberedPage<Entry>(
  all: Entry[],
  path: string,
  query: PublicItemsQuery,
): NumberedPage<Entry> {
  const { page, page_size } = query;
  const last = Math.max(1, Math.ceil(all.length / page_size));
  const next = page < last ? page + 1 : null;
  const prev = page > 1 ? Math.min(page - 1, last) : null;
  const link = (number: number) => path + toQueryString({ ...query, page: number });
  return {
    data: all.slice((page - 1) * page_size, page * page_size),
    pagination: {
      page,
      page_size,
      total_items: all.length,
      total_pages: last,
      has_next: next !== null,
      has_prev: prev !== null,
      next_page: next,
      prev_page: prev,
    },
    links: {
      self: link(page),
      first: link(1),
      last: link(last),
      next: next ? link(next) : null,
      prev: prev ? link(prev) : null,
    },
  };
}

export function linkHeader({ next, prev, first, last }: LinksDto): string {
  const relations = Object.entries({ next, prev, first, last }).filter(([, url]) => url);
  return relations.map(([relation, url]) => `<${url}>; rel="${relation}"`).join(', ');
}
