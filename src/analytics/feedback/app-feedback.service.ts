import { Injectable } from '@nestjs/common';
import { ThreadWriter } from '../../inbox/thread-writer.js';
import { titleOf } from '../../inbox/thread.js';
import type { SiteRef } from '../../platform/access/scope.js';
import { Database, type Row } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { mapPage, NEWEST_FIRST, type Page, pageBy, type PageQuery } from '../../platform/http/pagination.js';
import { networkOf, RateLimitService } from '../../platform/limits/rate-limit.service.js';
import type { CallingApp } from '../apps/app.js';
import { type DataMode, inDataMode } from '../events/event.js';
import { AppIdentityService } from '../users/app-identity.service.js';
import type { SendAppFeedbackDto } from './app-feedback.dto.js';

/** What OwlMetry lists with feedback. A field that was not sent is `null`. */
const LISTED_CONTEXT = Object.fromEntries(
  'app_id user_id submitter_name session_id bundle_id environment app_version os_version device_model sdk_name sdk_version'
    .split(' ')
    .map((name) => [name, null]),
);

/** Feedback from apps. It is a thread in the inbox, whose `browserInfo` holds what the SDK has sent with it. */
@Injectable()
export class AppFeedbackService {
  constructor(
    private readonly db: Database,
    private readonly limits: RateLimitService,
    private readonly identity: AppIdentityService,
    private readonly threads: ThreadWriter,
  ) {}

  async send(
    app: CallingApp,
    input: SendAppFeedbackDto,
    context: Record<string, string>,
    ip: string,
  ): Promise<Row.Feedback> {
    const { message, submitter_name, submitter_email, user_id, is_dev } = input;
    await this.limits.consume('appFeedbackByIp', `${app.keyId} ${networkOf(ip)}`);
    await this.limits.consume('appFeedbackBySite', app.siteId);
    // The thread gets no person. A user id proves nothing, so it must not put a thread among that person's.
    return this.identity.change(app, user_id || null, ({ tx, userId }) =>
      this.threads.open(tx, app, null, {
        title: titleOf(message),
        description: message,
        category: 'general',
        email: submitter_email || null,
        source: 'app',
        browserInfo: {
          ...context,
          app_id: app.appId,
          user_id: userId ?? undefined,
          submitter_name: submitter_name || undefined,
          is_dev: is_dev ?? false,
        },
      }),
    );
  }

  async list(site: SiteRef, query: PageQuery, dataMode?: DataMode): Promise<Page<object>> {
    const { isDev } = inDataMode(dataMode);
    const browserInfo = isDev === undefined ? undefined : { path: ['is_dev'], equals: isDev };
    const rows = await pageBy(NEWEST_FIRST, query, (page) =>
      this.db.feedback.findMany({
        ...page,
        where: { ...page.where, ...siteKey(site), source: 'app', browserInfo },
      }),
    );
    return mapPage(rows, (row) => ({
      id: row.id,
      project_id: row.siteId,
      message: row.description,
      submitter_email: row.email,
      status: row.status,
      ...LISTED_CONTEXT,
      ...(row.browserInfo as object),
      created_at: row.createdAt,
      updated_at: row.updatedAt,
    }));
  }
}
