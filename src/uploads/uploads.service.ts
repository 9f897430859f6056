import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { Injectable, StreamableFile } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import type { UploadedFile } from '../format/import/sources.js';
import { inMebibytes, MIB } from '../format/limits.js';
import { firstCharacters, toStorableText } from '../format/text/characters.js';
import { ActivityService } from '../people/activity/activity.service.js';
import { isUuid } from '../platform/access/reference.js';
import type { SiteRef, SiteScope } from '../platform/access/scope.js';
import { CleanupService } from '../platform/cleanup/cleanup.service.js';
import { addMs, Clock, DAY } from '../platform/clock.js';
import { Database, type Row, type Tx } from '../platform/database/database.js';
import { siteKey } from '../platform/database/sql.js';
import { EventBus } from '../platform/events/event-bus.js';
import { invalidField, notFound, orNotFound, tooLarge } from '../platform/http/problem.js';
import type { ReceiveFiles, UploadLimits } from '../platform/http/uploads.js';
import { newId } from '../platform/ids.js';
import { QuotaService } from '../platform/limits/quota.service.js';
import { toSingleLine } from '../platform/mail/mail.js';
import { withSpool } from '../platform/spool.js';
import { AuditedTransaction } from '../sites/audited-transaction.js';
import { ANY_FILE, imageTypeOf, neutralNameOf } from './image-type.js';
import { MetadataStripper } from './metadata-stripper.js';
import { MAX_ATTACHMENTS, type UploadDto, type UploadsDto } from './upload.dto.js';
import { type FileContent, insertUpload, readContent } from './uploads.store.js';
import { checkMayHandleFile } from './file-permissions.js';

const MAX_IMAGE_BYTES = 5 * MIB;
const UNUSED_LIFETIME = DAY;

const imageTooLarge = () => tooLarge(`An image may hold at most ${inMebibytes(MAX_IMAGE_BYTES)}.`);

export const IMAGE_LIMITS: UploadLimits = {
  maxFiles: MAX_ATTACHMENTS,
  maxBytes: MAX_ATTACHMENTS * MAX_IMAGE_BYTES,
  tooManyBytes: imageTooLarge,
};

export type StoredUpload = Omit<Row.Upload, 'content'>;

/** What an upload belongs to, and is deleted with. With none of these, its feature deletes it. */
export type UploadOwner = Partial<
  Pick<Row.Upload, 'feedbackId' | 'messageId' | 'ideaId' | 'commentId' | 'submissionId' | 'eventAttachmentId'>
>;

export type PreparedImage = FileContent & { name: string };

/** Any other upload is stored as it came, with its metadata, and must not reach a stranger. */
export const isStrippedImage = ({ mediaType, eventAttachmentId }: StoredUpload): boolean =>
  mediaType !== ANY_FILE && eventAttachmentId === null;

export const cleanFileName = (name: string): string =>
  firstCharacters(toSingleLine(toStorableText(name)).replace(/^.*[/\\]/, ''), 200);

/** The one store for uploaded bytes. They are in Postgres, so that replicas and backups need nothing else. */
@Injectable()
export class UploadsService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly quotas: QuotaService,
    private readonly events: EventBus,
    private readonly audited: AuditedTransaction,
    private readonly stripper: MetadataStripper,
    activity: ActivityService,
    cleanup: CleanupService,
  ) {
    cleanup.register(
      'unused uploads',
      async (now) => (await db.upload.deleteMany({ where: { expiresAt: { lt: now } } })).count,
    );
    activity.register({
      type: 'upload',
      permission: 'uploads:read',
      from: 'uploads',
      columns: {
        id: 'id',
        title: 'name',
        ideaId: 'idea_id',
        feedbackId: 'feedback_id',
        createdAt: 'created_at',
      },
    });
  }

  /** Checks the files and strips their metadata. That can wait for a thread, so it comes before the transaction. */
  async prepareImages({ teamId }: SiteRef, files: UploadedFile[]): Promise<PreparedImage[]> {
    const images: PreparedImage[] = [];
    for (const file of files) {
      const name = cleanFileName(file.name) || 'image';
      if (file.size > MAX_IMAGE_BYTES) throw imageTooLarge();
      const content = await file.read(0, file.size);
      if (!imageTypeOf(content)) throw invalidField('files', `${name} is not a PNG, JPEG, GIF or WebP image`);
      const image = await this.stripper.strip(teamId, content);
      if (image.mediaType === ANY_FILE)
        throw invalidField(
          'files',
          `${name} is damaged or incomplete. Save the image again, and send that copy`,
        );
      images.push({ ...image, name });
    }
    return images;
  }

  /** `personId` is `null` for the team. An image that is not attached to anything within a day is deleted. */
  async store(tx: Tx, site: SiteRef, personId: string | null, images: PreparedImage[]): Promise<UploadDto[]> {
    const uploads: UploadDto[] = [];
    const now = this.clock.now();
    for (const { name, mediaType, content } of images) {
      await this.quotas.checkQuota(tx, site.teamId, 'uploadMib');
      const upload = { id: newId(), name, mediaType, size: content.length };
      const row = { ...upload, personId, expiresAt: addMs(now, UNUSED_LIFETIME), createdAt: now };
      await insertUpload(tx, site, row, content);
      uploads.push(upload);
    }
    return uploads;
  }

  /** For a file of any type that has come with a form, a chat message or an event. The caller limits its size. */
  async storeFile(tx: Tx, site: SiteRef, file: UploadedFile, owner: UploadOwner): Promise<void> {
    await this.quotas.checkQuota(tx, site.teamId, 'uploadMib');
    const now = this.clock.now();
    const received = await file.read(0, file.size);
    // An event's attachment must keep the SHA-256 that its app has sent.
    const { mediaType, content } = owner.eventAttachmentId
      ? { mediaType: imageTypeOf(received) ?? ANY_FILE, content: received }
      : await this.stripper.strip(site.teamId, received);
    const upload = { id: newId(), name: cleanFileName(file.name) || 'file', mediaType, size: content.length };
    await insertUpload(tx, site, { ...upload, personId: null, expiresAt: now, createdAt: now }, content);
    await this.attach(tx, site, null, [upload.id], owner);
  }

  /** For an image that leaves the team, such as one that is sent to a chat. */
  async read(site: SiteRef, id: string): Promise<PreparedImage> {
    const upload = await this.get(site, id);
    if (!isStrippedImage(upload)) throw notFound('image');
    const { name, mediaType } = upload;
    return { name, mediaType, content: await buffer(readContent(this.db, upload)) };
  }

  /** Only whoever has uploaded an image can attach it, and only once. */
  async attach(
    tx: Tx,
    site: SiteRef,
    personId: string | null,
    ids: string[] | undefined,
    owner: UploadOwner,
  ): Promise<void> {
    if (!ids?.length) return;
    const { count } = await tx.upload.updateMany({
      where: { ...siteKey(site), id: { in: ids }, personId, expiresAt: { not: null } },
      data: { ...owner, expiresAt: null },
    });
    if (count < new Set(ids).size) throw notFound('unused upload');
  }

  /** It strips a marked image first, so that none is served with its metadata while it waits for the job. */
  async get(site: SiteRef, id: string): Promise<StoredUpload> {
    const where = { ...siteKey(site), id };
    const upload = orNotFound(
      isUuid(id) ? await this.db.upload.findFirst({ where, omit: { content: true } }) : null,
      'upload',
    );
    if (upload.stripAt === null) return upload;
    await this.stripper.stripStored(upload);
    return this.get(site, id);
  }

  /** The headers keep a browser from running the file as a page, whatever follows its first bytes. */
  send(reply: FastifyReply, upload: StoredUpload): StreamableFile | undefined {
    // With the id alone, a cache would keep a copy from before the image was stripped.
    const etag = `"${upload.id}-${upload.size}"`;
    reply.headers({
      'content-security-policy': "default-src 'none'; sandbox",
      'cache-control': 'private, no-cache',
      etag,
    });
    if (reply.request.headers['if-none-match']?.includes(etag)) return void reply.status(304);
    return new StreamableFile(Readable.from(readContent(this.db, upload), { objectMode: false }), {
      type: upload.mediaType,
      length: upload.size,
      disposition: dispositionOf(upload),
    });
  }

  createForTeam(scope: SiteScope, receiveFiles: ReceiveFiles): Promise<UploadsDto> {
    return withSpool(async (spool) => {
      const images = await this.prepareImages(scope, await receiveFiles(spool, IMAGE_LIMITS));
      return this.audited.run(scope, async ({ tx, audit }) => {
        const uploads = await this.store(tx, scope, null, images);
        for (const { id, size } of uploads) await audit('upload.created', id, { size });
        return { uploads };
      });
    });
  }

  delete(scope: SiteScope, id: string): Promise<void> {
    return this.audited.run(scope, async ({ tx, audit }) => {
      const upload = orNotFound(
        await tx.upload.findFirst({ where: { ...siteKey(scope), id }, omit: { content: true } }),
        'upload',
      );
      checkMayHandleFile(scope, upload, 'write');
      await tx.upload.deleteMany({ where: { teamId: scope.teamId, id } });
      await this.events.publish(tx, new UploadDeleted(scope, id));
      await audit('upload.deleted', id);
    });
  }
}

function dispositionOf({ mediaType, name }: StoredUpload): string {
  if (mediaType !== ANY_FILE) return `inline; filename="${neutralNameOf(mediaType)}"`;
  const encoded = encodeURIComponent(name).replace(
    /['()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16)}`,
  );
  return `attachment; filename*=UTF-8''${encoded}`;
}

/** For features that refer to an upload without a foreign key. */
export class UploadDeleted {
  constructor(
    readonly site: SiteRef,
    readonly id: string,
  ) {}
}
