import type { Item } from '../../format/roadmap/item.js';
import type { SiteRef } from '../../platform/access/scope.js';

/** Asks what the public would see of a site. The portal answers, because the roadmap does not know its rules. */
export class VisibilityRequested {
  isPortalEnabled = false;
  isVisible: (item: Pick<Item, 'status' | 'tags' | 'private'> & { id: string }) => boolean = (item) =>
    !item.private;

  constructor(readonly site: SiteRef) {}
}
