import { Injectable, StreamableFile } from '@nestjs/common';
import { toCsv } from '../../format/export/csv.js';
import { toMarkdownZip } from '../../format/export/markdown-zip.js';
import { toReply } from '../../format/export/reply.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { Clock } from '../../platform/clock.js';
import { Database } from '../../platform/database/database.js';
import { loadLiveItems } from '../items/items.store.js';
import type { ExportFormat } from './transfer.dto.js';

export const EXPORT_TYPES = {
  markdown: { type: 'application/zip', extension: 'zip' },
  csv: { type: 'text/csv; charset=utf-8', extension: 'csv' },
  copper: { type: 'application/json; charset=utf-8', extension: 'json' },
};

@Injectable()
export class ExportService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
  ) {}

  async export(scope: SiteScope, format: ExportFormat): Promise<StreamableFile> {
    const site = await this.db.site.findFirstOrThrow({ where: { teamId: scope.teamId, id: scope.siteId } });
    const items = await loadLiveItems(this.db, scope);
    const write = {
      markdown: toMarkdownZip,
      csv: toCsv,
      copper: () => toReply(items, site.domain ?? site.slug, this.clock.now()),
    };
    const { type, extension } = EXPORT_TYPES[format];
    return new StreamableFile(write[format](items), {
      type,
      disposition: `attachment; filename="${site.slug}-roadmap.${extension}"`,
    });
  }
}
