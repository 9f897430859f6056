import { Module } from '@nestjs/common';
import { AuditedTransaction } from './audited-transaction.js';
import { SiteUpgradeService } from './site-upgrade.service.js';
import { SitesController } from './sites.controller.js';
import { SitesService } from './sites.service.js';

@Module({
  controllers: [SitesController],
  providers: [SitesService, SiteUpgradeService, AuditedTransaction],
  exports: [AuditedTransaction],
})
export class SitesModule {}
