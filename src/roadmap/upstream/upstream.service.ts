import { Injectable } from '@nestjs/common';
import type { Board } from '../../format/featurebase/board.js';
import type { SiteRef } from '../../platform/access/scope.js';
import { Database, type Tx } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { UpstreamBoardDto } from './upstream.dto.js';

@Injectable()
export class UpstreamService {
  constructor(private readonly db: Database) {}

  async find(site: SiteRef, db: Tx = this.db): Promise<UpstreamBoardDto | null> {
    const row = await db.upstreamBoard.findFirst({
      where: siteKey(site),
    });
    return row && { ...(row.content as Board), updatedAt: row.updatedAt };
  }
}
