import { Controller, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, SITE_PATH } from '../../../platform/access/access.js';
import type { SiteScope } from '../../../platform/access/scope.js';
import { FilesQuery } from '../../../platform/http/files-query.js';
import { ApiReturns } from '../../../platform/http/operation.js';
import { Files, type ReceiveFiles, TakesFiles } from '../../../platform/http/uploads.js';
import { ChangelogImportDto } from './changelog-import.dto.js';
import { ChangelogImportService } from './changelog-import.service.js';

@ApiTags('Changelog')
@Controller(`${SITE_PATH}/changelog-imports`)
export class ChangelogImportController {
  constructor(private readonly importer: ChangelogImportService) {}

  @Post()
  @Access('changelog:write')
  @ApiReturns.one(ChangelogImportDto, 'Import a Keep a Changelog file, with an entry for each release')
  @TakesFiles()
  import(
    @Scope() scope: SiteScope,
    @Files() receiveFiles: ReceiveFiles,
    @Query() query: FilesQuery,
  ): Promise<ChangelogImportDto> {
    return this.importer.import(scope, receiveFiles, query);
  }
}
