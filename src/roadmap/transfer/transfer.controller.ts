import { Controller, Delete, Get, Post, Query, type StreamableFile } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, SITE_PATH } from '../../platform/access/access.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { ApiReturns } from '../../platform/http/operation.js';
import { Files, type ReceiveFiles, TakesFiles } from '../../platform/http/uploads.js';
import { EXPORT_TYPES, ExportService } from './export.service.js';
import { ImportMappingService } from './import-mapping.service.js';
import { ImportService } from './import.service.js';
import { ExportQuery, ImportMappingDto, ImportQuery, ImportReportDto } from './transfer.dto.js';

@ApiTags('Import and export')
@Controller(SITE_PATH)
export class TransferController {
  constructor(
    private readonly importer: ImportService,
    private readonly mappings: ImportMappingService,
    private readonly exporter: ExportService,
  ) {}

  @Post('roadmap-imports')
  @Access('roadmap:write')
  @ApiReturns.one(ImportReportDto, "Import Markdown files, a table, another tool's export or a zip of them")
  @TakesFiles()
  import(
    @Scope() scope: SiteScope,
    @Files() receiveFiles: ReceiveFiles,
    @Query() query: ImportQuery,
  ): Promise<ImportReportDto> {
    return this.importer.import(scope, receiveFiles, query);
  }

  @Get('roadmap-import-mapping')
  @Access('roadmap:read')
  @ApiReturns.one(ImportMappingDto, "Read the columns and status words that the site's imports remember")
  mapping(@Scope() scope: SiteScope): Promise<ImportMappingDto> {
    return this.mappings.get(scope);
  }

  @Delete('roadmap-import-mapping')
  @Access('roadmap:write')
  @ApiReturns.nothing("Forget the columns and status words that the site's imports remember")
  forgetMapping(@Scope() scope: SiteScope): Promise<void> {
    return this.mappings.forget(scope);
  }

  @Get('roadmap-export')
  @Access('roadmap:read')
  @ApiReturns.download(Object.values(EXPORT_TYPES).map(({ type }) => type), "Download the site's items")
  export(@Scope() scope: SiteScope, @Query() { format }: ExportQuery): Promise<StreamableFile> {
    return this.exporter.export(scope, format);
  }
}
