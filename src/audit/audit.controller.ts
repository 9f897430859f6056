import { Controller, Get, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, TEAM_PATH } from '../platform/access/access.js';
import type { TeamScope } from '../platform/access/scope.js';
import { ApiReturns } from '../platform/http/operation.js';
import type { Page } from '../platform/http/pagination.js';
import { AuditEntryDto, AuditQuery } from './audit.dto.js';
import { AuditService } from './audit.service.js';

@ApiTags('Audit log')
@Controller(TEAM_PATH)
export class AuditController {
  constructor(private readonly audit: AuditService) {}

  @Get('audit-log')
  @Access('audit:read')
  @ApiReturns.page(AuditEntryDto, 'List what people and keys have changed, newest first')
  list(@Scope() scope: TeamScope, @Query() query: AuditQuery): Promise<Page<AuditEntryDto>> {
    return this.audit.list(scope, query);
  }
}
