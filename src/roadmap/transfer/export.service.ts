import { Injectable, StreamableFile } from '@nestjs/common';
import { toCsv } from '../../format/export/csv.js';
import { toMarkdownZip } from '../../format/export/markdown-zip.js';
import { toReply } from '../../format/export/reply.js';
import type { Item } from '../../format/roadmap/item.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { Clock } from '../../platform/clock.js';
import { Database, type Tx } from '../../platform/database/database.js';
import { DownloadService } from '../../platform/http/download.service.js';
import type { Task } from '../../platform/workers/task.js';
import { WorkerPool } from '../../platform/workers/worker-pool.js';
import { loadItemBatches, loadItemSizes } from '../items/items.store.js';
import { sizeOfItem } from '../items/stored-item.js';
import { WRITE_CSV, WRITE_REPLY, WRITE_ZIP } from './export.tasks.js';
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
    private readonly workers: WorkerPool,
    private readonly downloads: DownloadService,
  ) {}

  async export(scope: SiteScope, format: ExportFormat): Promise<StreamableFile> {
    const { teamId } = scope;
    const site = await this.db.site.findFirstOrThrow({ where: { teamId, id: scope.siteId } });
    const inPool =
      <Entry extends Item | { item: Item }, Output>(task: Task<Entry[], Output>) =>
      (entries: Entry[]) => {
        const bytes = entries.reduce(
          (sum, entry) => sum + sizeOfItem('item' in entry ? entry.item : entry),
          0,
        );
        return this.workers.run(task, entries, { teamId, bytes });
      };
    const write = {
      markdown: (items: AsyncIterable<Item[]>) => toMarkdownZip(items, inPool(WRITE_ZIP)),
      csv: (items: AsyncIterable<Item[]>) => toCsv(items, inPool(WRITE_CSV)),
      copper: (items: AsyncIterable<Item[]>) =>
        toReply(items, site.domain ?? site.slug, this.clock.now(), inPool(WRITE_REPLY)),
    }[format];

    const { type, extension } = EXPORT_TYPES[format];
    return new StreamableFile(await this.downloads.stream(teamId, (tx) => write(liveItems(tx, scope))), {
      type,
      disposition: `attachment; filename="${site.slug}-roadmap.${extension}"`,
    });
  }
}

async function* liveItems(tx: Tx, scope: SiteScope): AsyncGenerator<Item[]> {
  yield* loadItemBatches(tx, scope, await loadItemSizes(tx, scope));
}
