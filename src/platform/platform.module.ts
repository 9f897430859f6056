import { type DynamicModule, Module } from '@nestjs/common';
import { APP_FILTER, APP_PIPE } from '@nestjs/core';
import { ScheduleModule } from '@nestjs/schedule';
import { CleanupService } from './cleanup/cleanup.service.js';
import { Clock } from './clock.js';
import { Settings } from './config/settings.js';
import { Database } from './database/database.js';
import { DueWorkService } from './due-work/due-work.service.js';
import { EventBus } from './events/event-bus.js';
import { HealthController } from './health/health.controller.js';
import { DownloadService } from './http/download.service.js';
import { ProblemFilter } from './http/problem.filter.js';
import { PublicUrlService } from './http/public-url.service.js';
import { InputValidationPipe } from './http/validation.pipe.js';
import { QuotaService } from './limits/quota.service.js';
import { RateLimitService } from './limits/rate-limit.service.js';
import { TransferLimiter } from './limits/transfer-limiter.js';
import { AppLogger } from './logger.js';
import { MailTransport } from './mail/mail-transport.js';
import { MailService } from './mail/mail.service.js';
import { MarkdownService } from './markdown/markdown.service.js';
import { MetricsController } from './metrics/metrics.controller.js';
import { MetricsService } from './metrics/metrics.service.js';
import { OutboundClient } from './outbound/outbound-client.js';
import { Keyring } from './secrets/keyring.js';
import { WorkerPool } from './workers/worker-pool.js';
import { CopiesService } from './copies/copies.service.js';
import { RepeatedPresses } from './http/repeated-presses.js';
import { StoredReplies } from './http/stored-replies.js';

/** The dependencies that are created before the application, and that tests replace. */
export interface AppOptions {
  settings: Settings;
  log: AppLogger;
  clock: Clock;
}

@Module({})
export class PlatformModule {
  static forRoot({ settings, log, clock }: AppOptions): DynamicModule {
    const shared = [
      { provide: Settings, useValue: settings },
      { provide: AppLogger, useValue: log },
      { provide: Clock, useValue: clock },
      { provide: Keyring, useValue: new Keyring(settings.env.COPPER_ENCRYPTION_KEYS) },
      {
        provide: OutboundClient,
        useValue: new OutboundClient(settings.env.COPPER_ALLOWED_NETWORKS, settings.env),
      },
      Database,
      EventBus,
      MetricsService,
      DueWorkService,
      CleanupService,
      CopiesService,
      MailService,
      MailTransport,
      PublicUrlService,
      QuotaService,
      RateLimitService,
      TransferLimiter,
      DownloadService,
      RepeatedPresses,
      WorkerPool,
      MarkdownService,
    ];
    return {
      module: PlatformModule,
      global: true,
      imports: [ScheduleModule.forRoot()],
      controllers: [HealthController, MetricsController],
      providers: [
        ...shared,
        StoredReplies,
        { provide: APP_FILTER, useClass: ProblemFilter },
        { provide: APP_PIPE, useClass: InputValidationPipe },
      ],
      exports: shared,
    };
  }
}
