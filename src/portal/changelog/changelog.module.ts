import { Module } from '@nestjs/common';
import { PortalCoreModule } from '../core/core.module.js';
import { PortalSettingsModule } from '../settings/portal-settings.module.js';
import { ChangelogController } from './changelog.controller.js';
import { ChangelogService } from './changelog.service.js';
import { ChangelogDraftService } from './changelog-draft.service.js';
import { ChangelogImportController } from './import/changelog-import.controller.js';
import { ChangelogImportService } from './import/changelog-import.service.js';
import { PublicChangelogController } from './public-changelog.controller.js';
import { PublicChangelogService } from './public-changelog.service.js';
import { ItemCompletedNotifier } from './item-completed-notifier.js';

@Module({
  imports: [PortalCoreModule, PortalSettingsModule],
  controllers: [ChangelogController, ChangelogImportController, PublicChangelogController],
  providers: [
    ChangelogService,
    ChangelogImportService,
    PublicChangelogService,
    ChangelogDraftService,
    ItemCompletedNotifier,
  ],
  exports: [PublicChangelogService],
})
export class ChangelogModule {}
