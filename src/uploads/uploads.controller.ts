import { Controller, Delete, Get, Post, Res, type StreamableFile } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { Access, Scope, SITE_PATH } from '../platform/access/access.js';
import type { SiteScope } from '../platform/access/scope.js';
import { ApiReturns, IdParam } from '../platform/http/operation.js';
import { Files, type ReceiveFiles, TakesFiles } from '../platform/http/uploads.js';
import { ANY_FILE, IMAGE_TYPES } from './image-type.js';
import { UploadsDto } from './upload.dto.js';
import { UploadsService } from './uploads.service.js';
import { checkMayHandleFile } from './file-permissions.js';

@ApiTags('Uploads')
@Controller(`${SITE_PATH}/uploads`)
export class UploadsController {
  constructor(private readonly uploads: UploadsService) {}

  @Post()
  @Access('uploads:write')
  @ApiReturns.created(UploadsDto, 'Upload images, for a reply, a comment, an idea or the portal')
  @TakesFiles()
  create(@Scope() scope: SiteScope, @Files() receiveFiles: ReceiveFiles): Promise<UploadsDto> {
    return this.uploads.createForTeam(scope, receiveFiles);
  }

  @Get(':id')
  @Access('uploads:read')
  @ApiReturns.download([...IMAGE_TYPES, ANY_FILE], 'Download an image or another file')
  async get(
    @Scope() scope: SiteScope,
    @IdParam('upload') id: string,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<StreamableFile | undefined> {
    const upload = await this.uploads.get(scope, id);
    checkMayHandleFile(scope, upload, 'read');
    return this.uploads.send(reply, upload);
  }

  @Delete(':id')
  @Access('uploads:write')
  @ApiReturns.nothing('Delete a file, wherever it is attached')
  delete(@Scope() scope: SiteScope, @IdParam('upload') id: string): Promise<void> {
    return this.uploads.delete(scope, id);
  }
}
