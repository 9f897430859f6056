import { Module } from '@nestjs/common';
import { VisibleItemsService } from './visible-items.service.js';
import { AuditedTransaction } from './audited-transaction.js';
import { PortalCache } from './portal-cache.js';
import { PortalStateService } from './portal-state.service.js';
import { ResponseCache } from './response-cache.js';

const SHARED = [PortalCache, PortalStateService, VisibleItemsService, ResponseCache, AuditedTransaction];

@Module({ providers: SHARED, exports: SHARED })
export class PortalCoreModule {}
