import type { SiteRef } from '../../platform/access/scope.js';

/** A manual item has given up or taken over a slug, so an unchanged reply may now give another result. */
export class SlugOwnersChanged {
  constructor(readonly site: SiteRef) {}
}
