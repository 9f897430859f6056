import { Injectable, type StreamableFile } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import type { UploadedFile } from '../../format/import/sources.js';
import { getIdea } from '../../ideas/idea.js';
import { ideaSubject, subjectOf } from '../../ideas/subject.js';
import { idOrNobody } from '../../people/person.js';
import { Database } from '../../platform/database/database.js';
import { forbidden, notFound } from '../../platform/http/problem.js';
import type { ReceiveFiles, UploadLimits } from '../../platform/http/uploads.js';
import { RateLimitService } from '../../platform/limits/rate-limit.service.js';
import { type Spool, withSpool } from '../../platform/spool.js';
import {
  IMAGE_LIMITS,
  isStrippedImage,
  type StoredUpload,
  UploadsService,
} from '../../uploads/uploads.service.js';
import { checkNotBlocked } from '../core/admission.js';
import { PublicTransaction } from '../core/public-transaction.js';
import { VisibleItemsService } from '../core/visible-items.service.js';
import { isIdeaVisible } from '../core/visible-subject.js';
import type { Visit } from '../core/visit.js';
import { imageIdsOf } from '../settings/portal-settings.service.js';
import { type PublicUploadDto, toPublicUploadDtos } from './public-upload.dto.js';

@Injectable()
export class PublicUploadsService {
  constructor(
    private readonly db: Database,
    private readonly limits: RateLimitService,
    private readonly asVisitor: PublicTransaction,
    private readonly visibleItems: VisibleItemsService,
    private readonly uploads: UploadsService,
  ) {}

  receive(visit: Visit, receiveFiles: ReceiveFiles): Promise<PublicUploadDto[]> {
    return withSpool(async (spool) => this.store(visit, await this.read(visit, receiveFiles, spool)));
  }

  /** With `onField`, the request is a form that has text fields too, and need not have an image. */
  async read(
    visit: Visit,
    receiveFiles: ReceiveFiles,
    spool: Spool,
    onField?: UploadLimits['onField'],
  ): Promise<UploadedFile[]> {
    if (!visit.portal.attachments) throw forbidden('This portal takes no images.', 'attachments_off');
    checkNotBlocked(visit);
    // A browser sends an empty file for an input that was left empty.
    return (await receiveFiles(spool, { ...IMAGE_LIMITS, onField })).filter(
      ({ size }) => size > 0 || !onField,
    );
  }

  async store(visit: Visit, files: UploadedFile[]): Promise<PublicUploadDto[]> {
    const { portal, person, visitor, network } = visit;
    if (files.length === 0) return [];
    for (let count = 0; count < files.length; count += 1) {
      await this.limits.consume(
        'uploadsByVisitor',
        (visit.isSignedIn ? person?.id : visitor?.key) ?? network,
      );
      await this.limits.consume('uploadsByIp', `${portal.siteId}:${network}`);
    }
    const images = await this.uploads.prepareImages(portal, files);
    return toPublicUploadDtos(
      portal,
      await this.asVisitor.run(visit, ({ tx, person }) => this.uploads.store(tx, portal, person.id, images)),
    );
  }

  async send(visit: Visit, id: string, reply: FastifyReply): Promise<StreamableFile | undefined> {
    const upload = await this.uploads.get(visit.portal, id);
    if (!(await this.maySee(visit, upload))) throw notFound('upload');
    return this.uploads.send(reply, upload);
  }

  /** An image is as visible as what it is attached to. Any other file is only for the person who has sent it. */
  private async maySee(visit: Visit, upload: StoredUpload): Promise<boolean> {
    const { portal, person } = visit;
    const { teamId, id, feedbackId, messageId, ideaId, commentId } = upload;
    if (upload.personId === idOrNobody(person)) return true;
    const isImage = isStrippedImage(upload);
    if (feedbackId && messageId) {
      const where = {
        teamId,
        id: messageId,
        visibleToVisitor: true,
        ...(!isImage && { actorType: null }),
        feedback: { personId: idOrNobody(person) },
      };
      return (await this.db.feedbackMessage.count({ where })) > 0;
    }
    if (!isImage) return false;
    if (imageIdsOf(portal).includes(id)) return true;
    const comment =
      commentId &&
      portal.comments !== 'off' &&
      (await this.db.comment.findFirst({ where: { teamId, id: commentId, status: 'published' } }));
    const subject = comment ? subjectOf(comment) : ideaId && ideaSubject(ideaId);
    if (!subject) return false;
    if (subject.kind === 'item') return (await this.visibleItems.of(portal)).has(subject.id);
    return isIdeaVisible(portal, await getIdea(this.db, portal, subject.id), person);
  }
}
