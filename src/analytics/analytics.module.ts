import { Module } from '@nestjs/common';
import { AuthModule } from '../auth/auth.module.js';
import { InboxModule } from '../inbox/inbox.module.js';
import { PeopleModule } from '../people/people.module.js';
import { RoadmapModule } from '../roadmap/roadmap.module.js';
import { SitesModule } from '../sites/sites.module.js';
import { UploadsModule } from '../uploads/uploads.module.js';
import { AnalyticsReader } from './analytics-reader.js';
import { AppsController } from './apps/apps.controller.js';
import { AppsService } from './apps/apps.service.js';
import { AttachmentIntakeController } from './attachments/attachment-intake.controller.js';
import { AttachmentsController } from './attachments/attachments.controller.js';
import { AttachmentsService } from './attachments/attachments.service.js';
import { IssueGrouper } from './errors/issue-grouper.js';
import { IssueReporter } from './errors/issue-reporter.js';
import { IssuesController } from './errors/issues.controller.js';
import { IssuesService } from './errors/issues.service.js';
import { EventStore } from './events/event-store.js';
import { EventsController } from './events/events.controller.js';
import { EventsService } from './events/events.service.js';
import { AppFeedbackController } from './feedback/app-feedback.controller.js';
import { AppFeedbackService } from './feedback/app-feedback.service.js';
import { FunnelsController } from './funnels/funnels.controller.js';
import { FunnelsService } from './funnels/funnels.service.js';
import { ComparisonService } from './impact/comparison.service.js';
import { MeasuresController } from './impact/measures.controller.js';
import { MeasuresService } from './impact/measures.service.js';
import { EventWriter } from './ingest/event-writer.js';
import { IngestController } from './ingest/ingest.controller.js';
import { IngestService } from './ingest/ingest.service.js';
import { MetricDefinitionsController } from './metrics/metric-definitions.controller.js';
import { MetricDefinitionsService } from './metrics/metric-definitions.service.js';
import { MetricReportsService } from './metrics/metric-reports.service.js';
import { OwlMetryListsController } from './owlmetry/owlmetry-lists.controller.js';
import { OwlMetryMetricsController } from './owlmetry/owlmetry-metrics.controller.js';
import { PostgresEventStore } from './postgres/postgres-event-store.js';
import { RollupBuilder } from './postgres/rollup-builder.js';
import { AnsweringController } from './questionnaires/answering.controller.js';
import { AnsweringService } from './questionnaires/answering.service.js';
import { QuestionnairesController } from './questionnaires/questionnaires.controller.js';
import { QuestionnairesService } from './questionnaires/questionnaires.service.js';
import { AnalyticsSettingsController } from './settings/analytics-settings.controller.js';
import { AnalyticsSettingsService } from './settings/analytics-settings.service.js';
import { RetentionService } from './settings/retention.service.js';
import { AppIdentityController } from './users/app-identity.controller.js';
import { AppIdentityService } from './users/app-identity.service.js';
import { AppUsersController } from './users/app-users.controller.js';
import { AppUsersService } from './users/app-users.service.js';

@Module({
  imports: [AuthModule, SitesModule, PeopleModule, RoadmapModule, UploadsModule, InboxModule],
  controllers: [
    AppsController,
    AnalyticsSettingsController,
    EventsController,
    AppUsersController,
    AttachmentsController,
    MetricDefinitionsController,
    FunnelsController,
    IssuesController,
    MeasuresController,
    QuestionnairesController,
    IngestController,
    AppIdentityController,
    AppFeedbackController,
    AttachmentIntakeController,
    AnsweringController,
    OwlMetryListsController,
    OwlMetryMetricsController,
  ],
  providers: [
    { provide: EventStore, useClass: PostgresEventStore },
    RollupBuilder,
    AnalyticsReader,
    AppsService,
    AnalyticsSettingsService,
    RetentionService,
    IngestService,
    EventWriter,
    EventsService,
    AppIdentityService,
    AppUsersService,
    AppFeedbackService,
    AttachmentsService,
    MetricDefinitionsService,
    MetricReportsService,
    FunnelsService,
    IssueGrouper,
    IssueReporter,
    IssuesService,
    MeasuresService,
    ComparisonService,
    QuestionnairesService,
    AnsweringService,
  ],
})
export class AnalyticsModule {}
