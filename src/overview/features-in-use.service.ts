import { Injectable } from '@nestjs/common';
import type { TeamScope } from '../platform/access/scope.js';
import { Database } from '../platform/database/database.js';
import { filterSites } from '../sites/site-filter.js';
import { FeaturesInUseDto, FeaturesQuery } from './features-in-use.dto.js';
import { findSitesUsingFeatures } from './overview.store.js';

@Injectable()
export class FeaturesInUseService {
  constructor(private readonly db: Database) {}

  async find(scope: TeamScope, { site }: FeaturesQuery): Promise<FeaturesInUseDto> {
    return findSitesUsingFeatures(this.db, await filterSites(this.db, scope, site));
  }
}
