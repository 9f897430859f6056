import { Module } from '@nestjs/common';
import { InboxModule } from '../inbox/inbox.module.js';
import { MessagingModule } from '../messaging/messaging.module.js';
import { PeopleModule } from '../people/people.module.js';
import { SitesModule } from '../sites/sites.module.js';
import { UploadsModule } from '../uploads/uploads.module.js';
import { AddressPagesController } from './addresses/address-pages.controller.js';
import { FormAddressesController } from './addresses/form-addresses.controller.js';
import { FormAddressesService } from './addresses/form-addresses.service.js';
import { FormEndpointController } from './endpoint/form-endpoint.controller.js';
import { SubmissionIntake } from './endpoint/submission-intake.js';
import { FormsController } from './forms.controller.js';
import { FormsService } from './forms.service.js';
import { DeliveryPlanner } from './routing/delivery-planner.js';
import { SubmissionDelivery } from './routing/submission-delivery.js';
import { Challenges } from './spam/challenges.js';
import { SpamReview } from './spam/spam-review.js';
import { SubmissionExport } from './submissions/submission-export.js';
import { SubmissionsController } from './submissions/submissions.controller.js';
import { SubmissionsService } from './submissions/submissions.service.js';
import { SubmissionSenders } from './submissions/submission-senders.js';

@Module({
  imports: [SitesModule, PeopleModule, UploadsModule, InboxModule, MessagingModule],
  controllers: [
    FormsController,
    SubmissionsController,
    FormAddressesController,
    AddressPagesController,
    FormEndpointController,
  ],
  providers: [
    FormsService,
    SubmissionsService,
    SubmissionExport,
    FormAddressesService,
    SubmissionIntake,
    SubmissionSenders,
    SubmissionDelivery,
    DeliveryPlanner,
    Challenges,
    SpamReview,
  ],
})
export class FormsModule {}
