import { Module } from '@nestjs/common';
import { SitesModule } from '../sites/sites.module.js';
import { ActivityService } from './activity/activity.service.js';
import { IdentitySecretService } from './identity/identity-secret.service.js';
import { IdentityService } from './identity/identity.service.js';
import { PersonCodesService } from './identity/person-codes.service.js';
import { PersonSessionsService } from './identity/person-sessions.service.js';
import { PeopleController } from './people.controller.js';
import { PeopleService } from './people.service.js';
import { PersonRemovalService } from './person-removal.service.js';
import { PersonTransaction } from './person-transaction.js';
import { PersonTagsController } from './tags/person-tags.controller.js';
import { PersonTagsService } from './tags/person-tags.service.js';
import { PeopleExportService } from './transfer/people-export.service.js';
import { PeopleImportService } from './transfer/people-import.service.js';
import { PeopleTransferController } from './transfer/people-transfer.controller.js';

const SHARED = [
  PersonTransaction,
  PersonRemovalService,
  IdentityService,
  IdentitySecretService,
  PersonSessionsService,
  PersonCodesService,
  ActivityService,
];

@Module({
  imports: [SitesModule],
  controllers: [PeopleController, PeopleTransferController, PersonTagsController],
  providers: [...SHARED, PeopleService, PeopleImportService, PeopleExportService, PersonTagsService],
  exports: SHARED,
})
export class PeopleModule {}
