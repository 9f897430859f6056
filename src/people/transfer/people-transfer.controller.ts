import { Controller, Get, Post, Query, type StreamableFile } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, SITE_PATH } from '../../platform/access/access.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { ApiReturns, IdParam } from '../../platform/http/operation.js';
import { Files, type ReceiveFiles, TakesFiles } from '../../platform/http/uploads.js';
import { PeopleFilterQuery } from '../person.dto.js';
import { PeopleExportService } from './people-export.service.js';
import { PeopleImportDto, PeopleImportQuery } from './people-import.dto.js';
import { PeopleImportService } from './people-import.service.js';

@ApiTags('People')
@Controller(SITE_PATH)
export class PeopleTransferController {
  constructor(
    private readonly importer: PeopleImportService,
    private readonly exporter: PeopleExportService,
  ) {}

  @Post('people-imports')
  @Access('people:write')
  @ApiReturns.one(PeopleImportDto, 'Add and update people from a CSV file')
  @TakesFiles()
  import(
    @Scope() scope: SiteScope,
    @Files() receiveFiles: ReceiveFiles,
    @Query() query: PeopleImportQuery,
  ): Promise<PeopleImportDto> {
    return this.importer.import(scope, receiveFiles, query);
  }

  @Get('people-export')
  @Access('people:read')
  @ApiReturns.download(['text/csv'], 'Download people as CSV')
  exportList(@Scope() scope: SiteScope, @Query() query: PeopleFilterQuery): Promise<StreamableFile> {
    return this.exporter.exportList(scope, query);
  }

  @Get('people/:id/export')
  @Access('people:read')
  @ApiReturns.download(['application/json'], 'Download a person, with all that they did')
  exportPerson(@Scope() scope: SiteScope, @IdParam('person') id: string): Promise<StreamableFile> {
    return this.exporter.exportPerson(scope, id);
  }
}
