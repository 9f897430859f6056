import { Controller, Get } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access } from '../access/access.js';
import { SECOND } from '../clock.js';
import { Database } from '../database/database.js';
import { ApiReturns } from '../http/operation.js';
import { Output } from '../http/output.js';
import { databaseUnavailable } from '../http/problem.js';

const READY_TIMEOUT = 2 * SECOND;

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
    let timer: NodeJS.Timeout | undefined;
    const late = new Promise((_, reject) => {
      timer = setTimeout(() => reject(databaseUnavailable()), READY_TIMEOUT);
    });
    await Promise.race([this.db.ping(), late]).finally(() => clearTimeout(timer));
    return { status: 'ok' };
  }
}
