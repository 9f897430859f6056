import { Module } from '@nestjs/common';
import { SiteUpgradeService } from './site-upgrade.service.js';
import { SitesController } from './sites.controller.js';
import { SitesService } from './sites.service.js';

@Module({ controllers: [SitesController], providers: [SitesService, SiteUpgradeService] })
export class SitesModule {}
