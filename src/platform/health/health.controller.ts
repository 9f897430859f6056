import { Controller, Get } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access } from '../access/access.js';
import { Database } from '../database/database.js';
import { ApiReturns } from '../http/operation.js';
import { Output } from '../http/output.js';

class ProbeDto {
  @Output.oneOf(['ok']) status!: 'ok';
}

@ApiTags('Health')
@Controller()
export class HealthController {
  constructor(private readonly db: Database) {}

  @Get('healthz')
  @Access('public')
  @ApiReturns.one(ProbeDto, 'Whether the process is alive')
  live(): ProbeDto {
    return { status: 'ok' };
  }

  @Get('readyz')
  @Access('public')
  @ApiReturns.one(ProbeDto, 'Whether the database can be reached; 503 if not')
  async ready(): Promise<ProbeDto> {
    await this.db.ping();
    return { status: 'ok' };
  }
}
