import { Module } from '@nestjs/common';
import { PeopleModule } from '../../people/people.module.js';
import { SitesModule } from '../../sites/sites.module.js';
import { PortalCache } from './portal-cache.js';
import { PortalStateService } from './portal-state.service.js';
import { PublicTransaction } from './public-transaction.js';
import { ResponseCache } from './response-cache.js';
import { VisibleItemsService } from './visible-items.service.js';
import { VisitResolver } from './visit-resolver.js';

const SHARED = [
  PortalCache,
  PortalStateService,
  VisibleItemsService,
  ResponseCache,
  VisitResolver,
  PublicTransaction,
];

const USED_EVERYWHERE = [SitesModule, PeopleModule];

@Module({ imports: USED_EVERYWHERE, providers: SHARED, exports: [...SHARED, ...USED_EVERYWHERE] })
export class PortalCoreModule {}
