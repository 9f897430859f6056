import { Injectable } from '@nestjs/common';
import { ReadFailure } from '../format/failure.js';
import type { StatusMap } from '../format/roadmap/item.js';
import type { Row } from '../platform/database/database.js';
import { invalidField } from '../platform/http/problem.js';
import { checkEndpoint, checkUrl, DEFAULT_TIMEOUT_SECONDS, type Endpoint } from './endpoint.js';
import type { IntegrationChangesDto } from './integration.dto.js';
import { TokenCipher } from './token-cipher.js';

const DEFAULT_INTERVAL_MINUTES = 15;

export interface IntegrationSettings extends Endpoint {
  source: Row.Integration['source'];
  enabled: boolean;
  intervalMinutes: number;
  statusMap: StatusMap;
}

/** Works out the settings that a request asks for, from what it sends and what is saved. */
@Injectable()
export class SettingsResolver {
  constructor(private readonly cipher: TokenCipher) {}

  /** For PUT: a field that is left out takes its default, except that the stored token is kept. */
  replacing(saved: Row.Integration | null, sent: IntegrationChangesDto): IntegrationSettings {
    const authMode = sent.authMode ?? (sent.source === 'featurebase' ? 'none' : undefined);
    if (sent.url === undefined)
      throw invalidField('url', 'url is required, since the site has no integration yet');
    if (authMode === undefined) throw invalidField('authMode', 'authMode is required');

    const url = checkUrl(sent.url);
    const endpoint = checkEndpoint({
      url,
      authMode,
      authName: sent.authName ?? null,
      token: sent.token ?? (authMode === 'none' ? null : this.savedToken(saved, url)),
      timeoutSeconds: sent.timeoutSeconds ?? DEFAULT_TIMEOUT_SECONDS,
    });
    return {
      ...endpoint,
      source: sent.source ?? 'copper',
      enabled: sent.enabled ?? true,
      intervalMinutes: sent.intervalMinutes ?? DEFAULT_INTERVAL_MINUTES,
      statusMap: sent.statusMap ?? {},
    };
  }

  /** For PATCH: a field that is left out keeps its saved value. */
  amending(saved: Row.Integration | null, sent: IntegrationChangesDto): IntegrationSettings {
    if (!saved) return this.replacing(null, sent);
    const { url, authMode, source, enabled, intervalMinutes, timeoutSeconds } = saved;
    // The saved name is dropped when the auth mode changes, because a header's name is rarely right for a query
    // parameter.
    const authName = (sent.authMode ?? authMode) === authMode ? saved.authName : null;
    const statusMap = saved.statusMap as StatusMap;
    const kept = { url, authMode, authName, source, enabled, intervalMinutes, timeoutSeconds, statusMap };
    const given = Object.entries(sent).filter(([, value]) => value !== undefined);
    return this.replacing(saved, { ...kept, ...Object.fromEntries(given) });
  }

  private savedToken(saved: Row.Integration | null, url: URL): string | null | undefined {
    if (!saved?.encryptedToken) return null;
    // Otherwise anyone who may edit the URL could have the token sent to a server of their own.
    if (new URL(saved.url).origin !== url.origin) {
      throw invalidField('token', "token must be given again, because the URL's origin changed");
    }
    try {
      return this.cipher.decrypt(saved);
    } catch (error) {
      // A lost key must not keep an admin from pausing the site, or changing its other settings.
      if (error instanceof ReadFailure) return undefined;
      throw error;
    }
  }
}
