import { Controller, Get, Param, Post, Res, type StreamableFile } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { ApiReturns } from '../../platform/http/operation.js';
import { Files, type ReceiveFiles, TakesFiles } from '../../platform/http/uploads.js';
import { IMAGE_TYPES } from '../../uploads/image-type.js';
import { ApiEnvelopeErrors, PublicApiReturns } from '../api/envelope.js';
import { PROJECT_PATH } from '../api/public-api.js';
import { PublicApiRoute, VISITOR } from '../api/visitor-header.js';
import { CurrentVisit, type Visit } from '../core/visit.js';
import { PublicUploadDto } from './public-upload.dto.js';
import { PublicUploadsService } from './public-uploads.service.js';

@ApiTags('Public')
@Controller(`${PROJECT_PATH}/uploads`)
export class PublicUploadsController {
  constructor(private readonly uploads: PublicUploadsService) {}

  @Post()
  @PublicApiRoute(VISITOR.wellFormed, 'write')
  @PublicApiReturns.created([PublicUploadDto], 'Upload images, to attach to feedback, an idea or a comment')
  @TakesFiles()
  create(@CurrentVisit() visit: Visit, @Files() receiveFiles: ReceiveFiles): Promise<PublicUploadDto[]> {
    return this.uploads.receive(visit, receiveFiles);
  }

  @Get(':id')
  @PublicApiRoute(VISITOR.optional)
  @ApiReturns.download(IMAGE_TYPES, 'Download an image')
  @ApiEnvelopeErrors()
  get(
    @CurrentVisit() visit: Visit,
    @Param('id') id: string,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<StreamableFile | undefined> {
    return this.uploads.send(visit, id, reply);
  }
}
