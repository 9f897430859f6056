import { Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { inMebibytes, LIMITS, MIB } from '../../format/limits.js';
import type { SiteRef } from '../../platform/access/scope.js';
import { addMs, Clock } from '../../platform/clock.js';
import { Database, type Row, type Tx } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { sha256InSlices } from '../../platform/hash.js';
import { mapPage, NEWEST_FIRST, type Page, pageBy } from '../../platform/http/pagination.js';
import { orNotFound, Problem, tooLarge } from '../../platform/http/problem.js';
import { isQuotaExceeded, QuotaService } from '../../platform/limits/quota.service.js';
import { cleanFileName, UploadDeleted, UploadsService } from '../../uploads/uploads.service.js';
import { keepSite } from '../analytics.store.js';
import type { CallingApp } from '../apps/app.js';
import { inDataMode } from '../events/event.js';
import { toClientEventId } from '../ingest/read-values.js';
import { decodeBody } from '../owlmetry/route-group.js';
import { loadAnalyticsSettings } from '../settings/load-settings.js';
import { AppIdentityService } from '../users/app-identity.service.js';
import {
  type AttachmentsQuery,
  type EventAttachmentDto,
  RESERVATION_LIFETIME,
  type ReserveAttachmentDto,
} from './attachment.dto.js';

const MAX_BYTES = LIMITS.bytes;
const EXECUTABLE_TYPE =
  /^application\/(?:x-(?:msdownload|msdos-program|dosexec|msi|executable|elf|mach-binary|sharedlib|sh|bat|shellscript|apple-diskimage)|vnd\.(?:microsoft\.portable-executable|android\.package-archive)|java-archive)\s*(?:;|$)/i;
const EXECUTABLE_NAME = /\.(?:exe|dll|msi|scr|bat|cmd|ps1|vbs|sh|apk|dmg|pkg|jar)[. ]*$/i;

const overQuota = (detail: string, code = 'quota_exhausted') => new Problem(413, code, detail);

/** Files that apps attach to events. An app reserves one, and then sends its bytes, which go to the upload store. */
@Injectable()
export class AttachmentsService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly quotas: QuotaService,
    private readonly identity: AppIdentityService,
    private readonly uploads: UploadsService,
    events: EventBus,
  ) {
    events.on(UploadDeleted, (tx, { site }) =>
      tx.eventAttachment.deleteMany({
        where: { ...siteKey(site), uploadedAt: { not: null }, uploads: { none: {} } },
      }),
    );
  }

  async list(site: SiteRef, query: AttachmentsQuery): Promise<Page<EventAttachmentDto>> {
    const clientEventId = query.clientEventId && toClientEventId(query.clientEventId);
    // Whoever names an event wants its files, whichever kind of build sent it.
    const mode = inDataMode(query.dataMode ?? (clientEventId ? 'all' : 'production'));
    const rows = await pageBy(NEWEST_FIRST, query, (page) =>
      this.db.eventAttachment.findMany({
        ...page,
        where: { ...page.where, ...siteKey(site), ...mode, clientEventId },
        include: { uploads: { select: { id: true } } },
      }),
    );
    return mapPage(rows, ({ teamId, siteId, uploads, ...row }) => ({
      ...row,
      uploadId: uploads[0]?.id ?? null,
    }));
  }

  reserve(app: CallingApp, input: ReserveAttachmentDto): Promise<Row.EventAttachment> {
    const { content_type: contentType, size_bytes: size } = input;
    const name = cleanFileName(input.original_filename) || 'file';
    if (EXECUTABLE_TYPE.test(contentType) || EXECUTABLE_NAME.test(input.original_filename))
      throw new Problem(415, 'disallowed_content_type', 'Programs and scripts cannot be attached.');
    if (size > MAX_BYTES) throw tooLarge(`An attachment may hold at most ${inMebibytes(MAX_BYTES)}.`);

    return this.identity.change(app, input.user_id || null, async ({ tx, now, userId }) => {
      await this.checkRoom(tx, app, userId, size);
      return tx.eventAttachment.create({
        data: {
          ...siteKey(app),
          appId: app.appId,
          clientEventId: toClientEventId(input.client_event_id),
          userId,
          name,
          contentType,
          size,
          sha256: input.sha256.toLowerCase(),
          isDev: input.is_dev ?? false,
          createdAt: now,
        },
      });
    });
  }

  /** Sending the same bytes again changes nothing, since an SDK retries when it has not seen the answer. */
  async receive(app: CallingApp, id: string, request: FastifyRequest): Promise<void> {
    const bytes = await decodeBody(request, request.body, MAX_BYTES);
    const hash = await sha256InSlices(bytes);
    await this.db.teamTransaction(app, async (tx) => {
      const now = this.clock.now();
      await keepSite(tx, app);
      const where = { ...siteKey(app), appId: app.appId, id };
      const { size, sha256, name, createdAt, uploadedAt } = orNotFound(
        await tx.eventAttachment.findFirst({ where }),
        'attachment',
      );
      if (bytes.length !== size)
        throw new Problem(
          400,
          'size_mismatch',
          `The body has ${bytes.length} bytes, and ${size} were reserved.`,
        );
      if (hash !== sha256)
        throw new Problem(400, 'hash_mismatch', "The body's SHA-256 is not the one that was reserved.");
      if (!uploadedAt && createdAt < addMs(now, -RESERVATION_LIFETIME))
        throw new Problem(410, 'reservation_expired', 'The reservation has expired. Make a new one.');

      const { count } = await tx.eventAttachment.updateMany({
        where: { ...where, uploadedAt: null },
        data: { uploadedAt: now },
      });
      if (count === 0) return;
      const file = { name, size, read: () => Promise.resolve(bytes) };
      await this.uploads.storeFile(tx, app, file, { eventAttachmentId: id }).catch((error: unknown) => {
        throw isQuotaExceeded(error) ? overQuota(error.message) : error;
      });
    });
  }

  private async checkRoom(tx: Tx, site: SiteRef, userId: string | null, size: number): Promise<void> {
    const { attachmentMibPerSite, attachmentMibPerUser } = await loadAnalyticsSettings(tx, site);
    const counted = [
      { uploadedAt: { not: null } },
      { createdAt: { gte: addMs(this.clock.now(), -RESERVATION_LIFETIME) } },
    ];
    const wouldPass = async (mebibytes: number, where: object) => {
      const { _sum } = await tx.eventAttachment.aggregate({
        where: { ...siteKey(site), ...where, OR: counted },
        _sum: { size: true },
      });
      return (_sum.size ?? 0) + size > mebibytes * MIB;
    };
    if (userId && (await wouldPass(attachmentMibPerUser, { userId })))
      throw overQuota(`A user may have ${attachmentMibPerUser} MiB of attachments.`, 'user_quota_exhausted');
    if (await wouldPass(attachmentMibPerSite, {}))
      throw overQuota(`This site may have ${attachmentMibPerSite} MiB of attachments.`);
    if ((await this.quotas.remaining(tx, site.teamId, 'uploadMib')) === 0)
      throw overQuota("The team's quota of uploads is used up.");
  }
}
