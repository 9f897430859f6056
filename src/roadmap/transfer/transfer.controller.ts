import { Controller, Get, Post, Query, type StreamableFile } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, SITE_PATH } from '../../platform/access/access.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { ApiReturns } from '../../platform/http/operation.js';
import { Files, type ReceiveFiles, TakesFiles } from '../../platform/http/uploads.js';
import { EXPORT_TYPES, ExportService } from './export.service.js';
import { ImportService } from './import.service.js';
import { ExportQuery, ImportQuery, ImportReportDto } from './transfer.dto.js';

@ApiTags('Import and export')
@Controller(SITE_PATH)
export class TransferController {
  constructor(
    private readonly importer: ImportService,
    private readonly exporter: ExportService,
  ) {}

  @Post('roadmap-imports')
  @Access('roadmap:write')
  @ApiReturns.one(ImportReportDto, 'Import Markdown files, a table, a Copper reply or a zip of them')
  @TakesFiles()
  import(
    @Scope() scope: SiteScope,
    @Files() receiveFiles: ReceiveFiles,
    @Query() query: ImportQuery,
  ): Promise<ImportReportDto> {
    return this.importer.import(scope, receiveFiles, query);
  }

  @Get('roadmap-export')
  @Access('roadmap:read')
  @ApiReturns.download(Object.values(EXPORT_TYPES).map(({ type }) => type), "Download the site's items")
  export(@Scope() scope: SiteScope, @Query() { format }: ExportQuery): Promise<StreamableFile> {
    return this.exporter.export(scope, format);
  }
}
