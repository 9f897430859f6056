import { Injectable } from '@nestjs/common';
import { findIdeaCandidates } from '../../ideas/ideas.store.js';
import { mostSimilar, stemsOf } from '../../ideas/similarity.js';
import { mapInSlices } from '../../platform/concurrency/time-slices.js';
import { Database } from '../../platform/database/database.js';
import { toSearchText } from '../../platform/database/folded-text.js';
import { PortalCache } from '../core/portal-cache.js';
import type { PortalState } from '../core/portal-state.service.js';
import { VisibleItemsService } from '../core/visible-items.service.js';
import { pathOf } from '../core/visible-subject.js';
import { toPublicStatus } from '../roadmap/public-filters.js';
import type { SimilarDto } from './public-idea.dto.js';
import { checkIdeasAreOn } from './public-ideas.service.js';

const MAX_SIMILAR = 5;
const CANDIDATES_PER_WORD = 40;

type Candidate = Omit<SimilarDto, 'url'> & { foldedTitle: string };

/** Finds the ideas and the roadmap items that a new idea may repeat. */
@Injectable()
export class SimilarService {
  constructor(
    private readonly db: Database,
    private readonly cache: PortalCache,
    private readonly visibleItems: VisibleItemsService,
  ) {}

  async find(portal: PortalState, title: string): Promise<SimilarDto[]> {
    checkIdeasAreOn(portal);
    const stems = stemsOf(title);
    if (stems.length === 0) return [];
    // Searches for several words find a close match that has too few votes to be among those of any one word.
    const searches = [...new Set([stems.join(' '), stems.slice(0, 2).join(' '), ...stems])];
    const ideas = (await findIdeaCandidates(this.db, portal, searches, CANDIDATES_PER_WORD))
      .sort((a, b) => b.score - a.score)
      .map(({ id, title, status }): Candidate => ({
        type: 'idea',
        id,
        title,
        status,
        foldedTitle: toSearchText(title),
      }));
    const items = (await this.itemCandidates(portal)).filter(({ foldedTitle }) =>
      stems.some((stem) => foldedTitle.includes(stem)),
    );
    return mostSimilar(stems, [...items, ...ideas], MAX_SIMILAR).map(({ foldedTitle, ...found }) => ({
      ...found,
      url: portal.url + pathOf({ kind: found.type, id: found.id }),
    }));
  }

  private itemCandidates(portal: PortalState): Promise<Candidate[]> {
    return this.cache.get(`${portal.siteId} titles`, portal.revision, {
      load: async () =>
        mapInSlices((await this.visibleItems.of(portal)).values(), ({ id, title, status }): Candidate => ({
          type: 'item',
          id,
          title,
          status: toPublicStatus(status),
          foldedTitle: toSearchText(title),
        })),
      bytesOf: (candidates) => candidates.reduce((sum, { title }) => sum + 200 + 2 * title.length, 0),
    });
  }
}
