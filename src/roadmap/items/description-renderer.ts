import { Injectable } from '@nestjs/common';
import type { Item } from '../../format/roadmap/item.js';
import type { SiteRef } from '../../platform/access/scope.js';
import { Database } from '../../platform/database/database.js';
import { MarkdownService } from '../../platform/markdown/markdown.service.js';
import { findSiteUrl } from '../../sites/site-url.js';

/** Renders an item's description for the team and for the public alike. */
@Injectable()
export class DescriptionRenderer {
  constructor(
    private readonly db: Database,
    private readonly markdown: MarkdownService,
  ) {}

  async render(
    site: SiteRef,
    { description, upstream }: Pick<Item, 'description' | 'upstream'>,
  ): Promise<string> {
    const mayHaveAddress = /\][(:]|</.test(description);
    const baseUrl = mayHaveAddress ? (upstream?.url ?? (await findSiteUrl(this.db, site))) : null;
    return this.markdown.render(site.teamId, description, { baseUrl });
  }
}
