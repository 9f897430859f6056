import type { SiteRef } from '../../platform/access/scope.js';

/** How a browser or an app is recognized: by the key of its visitor id, and by the hash of the token that it sends. */
export interface Browser {
  visitorKey: string | null;
  tokenHash: string | null;
}

/** Someone has signed in, perhaps where another person was signed in before. */
export class BrowserSignedIn {
  constructor(
    readonly site: SiteRef,
    readonly personId: string,
    readonly browser: Browser,
  ) {}
}

export class BrowserSignedOut {
  constructor(
    readonly site: SiteRef,
    /** `null` if the session had expired already. */
    readonly personId: string | null,
    readonly browser: Browser,
  ) {}
}

/** Sessions have been ended by someone other than their users. */
export class SessionsRevoked {
  constructor(
    readonly site: SiteRef,
    readonly sessions: Array<{ personId: string; tokenHash: string }>,
  ) {}
}
