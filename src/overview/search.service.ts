import { Injectable } from '@nestjs/common';
import { roleAllows } from '../platform/access/permissions.js';
import type { TeamScope } from '../platform/access/scope.js';
import { Database } from '../platform/database/database.js';
import { toSearchText } from '../platform/database/folded-text.js';
import { searchTable } from './overview.store.js';
import {
  SEARCH_PERMISSIONS,
  SEARCH_TYPES,
  SearchQuery,
  SearchResultDto,
  SearchResultsDto,
} from './search.dto.js';

const MIN_LENGTH = 2;
const RESULTS_PER_TYPE = 5;

@Injectable()
export class SearchService {
  constructor(private readonly db: Database) {}

  async search({ teamId, role }: TeamScope, { q = '' }: SearchQuery): Promise<SearchResultsDto> {
    const results: SearchResultDto[] = [];
    if (toSearchText(q).trim().length < MIN_LENGTH) return { results };
    // One after another, so that the request takes only one connection.
    for (const type of SEARCH_TYPES.filter((each) => role && roleAllows(role, SEARCH_PERMISSIONS[each]))) {
      const found = await searchTable(this.db, teamId, type, q, RESULTS_PER_TYPE);
      results.push(...found.map((row) => ({ type, ...row })));
    }
    return { results };
  }
}
