import { Param, Res, type StreamableFile } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { CurrentVisit, type Visit } from '../core/visit.js';
import { PublicUploadsService } from '../uploads/public-uploads.service.js';
import { Page, PagesController } from './layout/page-routes.js';

@PagesController()
export class UploadPagesController {
  constructor(private readonly uploads: PublicUploadsService) {}

  /** The pages' own address for an image, which the browser sends its cookies to. */
  @Page('/uploads/:id')
  get(
    @CurrentVisit() visit: Visit,
    @Param('id') id: string,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<StreamableFile | undefined> {
    return this.uploads.send(visit, id, reply);
  }
}
