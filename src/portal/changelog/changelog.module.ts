import { Module } from '@nestjs/common';
import { PortalCoreModule } from '../core/core.module.js';
import { PortalSettingsModule } from '../settings/portal-settings.module.js';
import { ChangelogController } from './changelog.controller.js';
import { ChangelogService } from './changelog.service.js';
import { Drafter } from './drafter.js';
import { PublicChangelogController } from './public-changelog.controller.js';
import { PublicChangelogService } from './public-changelog.service.js';
import { ShippingNotifier } from './shipping-notifier.js';

@Module({
  imports: [PortalCoreModule, PortalSettingsModule],
  controllers: [ChangelogController, PublicChangelogController],
  providers: [ChangelogService, PublicChangelogService, Drafter, ShippingNotifier],
  exports: [PublicChangelogService],
})
export class ChangelogModule {}
