import { Module } from '@nestjs/common';
import { Catalogues } from './catalogues.js';
import { Edits } from './edits.js';
import { PortalCache } from './portal-cache.js';
import { PortalViews } from './portal-views.js';
import { Replies } from './replies.js';

const SHARED = [PortalCache, PortalViews, Catalogues, Replies, Edits];

@Module({ providers: SHARED, exports: SHARED })
export class PortalCoreModule {}
