import { type DynamicModule, Module } from '@nestjs/common';
import { APP_FILTER, APP_PIPE } from '@nestjs/core';
import { ScheduleModule } from '@nestjs/schedule';
import { Housekeeping } from './cleanup/cleanup.service.js';
import { Clock } from './clock.js';
import { Settings } from './config/settings.js';
import { Database } from './database/database.js';
import { DueWorkService } from './due-work/due-work.service.js';
import { Events } from './events/events.js';
import { HealthController } from './health/health.controller.js';
import { ProblemFilter } from './http/problem.filter.js';
import { PublicUrl } from './http/public-url.js';
import { InputValidationPipe } from './http/validation.pipe.js';
import { Quotas } from './limits/quota.service.js';
import { RateLimits } from './limits/rate-limits.js';
import { Log } from './logger.js';
import { MailTransport } from './mail/mail-transport.js';
import { Mailer } from './mail/mailer.js';
import { MetricsController } from './metrics/metrics.controller.js';
import { Metrics } from './metrics/metrics.js';
import { OutboundClient } from './outbound/outbound-client.js';
import { Keyring } from './secrets/keyring.js';

/** The dependencies that are created before the application, and that tests replace. */
export interface Surroundings {
  settings: Settings;
  log: Log;
  clock: Clock;
}

@Module({})
export class PlatformModule {
  static forRoot({ settings, log, clock }: Surroundings): DynamicModule {
    const shared = [
      { provide: Settings, useValue: settings },
      { provide: Log, useValue: log },
      { provide: Clock, useValue: clock },
      { provide: Keyring, useValue: new Keyring(settings.env.COPPER_ENCRYPTION_KEYS) },
      { provide: OutboundClient, useValue: new OutboundClient(settings.env.COPPER_ALLOWED_NETWORKS) },
      Database,
      Events,
      Metrics,
      DueWorkService,
      Housekeeping,
      Mailer,
      PublicUrl,
      Quotas,
      RateLimits,
    ];
    return {
      module: PlatformModule,
      global: true,
      imports: [ScheduleModule.forRoot()],
      controllers: [HealthController, MetricsController],
      providers: [
        ...shared,
        MailTransport,
        { provide: APP_FILTER, useClass: ProblemFilter },
        { provide: APP_PIPE, useClass: InputValidationPipe },
      ],
      exports: shared,
    };
  }
}
