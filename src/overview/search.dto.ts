import type { Permission } from '../platform/access/permissions.js';
import { Input } from '../platform/http/input.js';
import { Output } from '../platform/http/output.js';

/** Each type of record that is searched, with the permission that it takes to see it. */
export const SEARCH_PERMISSIONS = {
  item: 'roadmap:read',
  idea: 'ideas:read',
  thread: 'feedback:read',
  person: 'people:read',
  changelog_entry: 'changelog:read',
  message: 'messages:read',
  form: 'forms:read',
  metric: 'metrics:read',
  funnel: 'analytics:read',
  issue: 'analytics:read',
} as const satisfies Record<string, Permission>;
export type SearchType = keyof typeof SEARCH_PERMISSIONS;
export const SEARCH_TYPES = Object.keys(SEARCH_PERMISSIONS) as SearchType[];

export class SearchQuery {
  @Input.text({
    min: 0,
    max: 200,
    query: 'one',
    description: 'Words in any order. Fewer than two characters find nothing.',
  })
  q?: string;
}

export class SearchResultDto {
  @Output.oneOf(SEARCH_TYPES) type!: SearchType;
  @Output.text({ description: "Its id, or a metric's slug." }) reference!: string;
  @Output.id() siteId!: string;
  @Output.text() title!: string;
}

export class SearchResultsDto {
  @Output.list(SearchResultDto, {
    description: "At most five of each type. Each type's own list has the rest.",
  })
  results!: SearchResultDto[];
}
