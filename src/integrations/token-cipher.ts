import { Injectable } from '@nestjs/common';
import { ReadFailure } from '../format/failure.js';
import type { SiteRef } from '../platform/access/scope.js';
import { Keyring, UndecryptableError } from '../platform/secrets/keyring.js';
import { tokenContext } from './integrations.feature.js';

const contextOf = ({ teamId, siteId }: SiteRef) => tokenContext(teamId, siteId);

/** Encrypts a site's token so that it decrypts for that site alone. */
@Injectable()
export class TokenCipher {
  constructor(private readonly keyring: Keyring) {}

  encrypt(site: SiteRef, token: string | null): string | null {
    return token === null ? null : this.keyring.encrypt(token, contextOf(site));
  }

  /** Throws a `ReadFailure` that tells the admin what to do. */
  decrypt(integration: SiteRef & { encryptedToken: string | null }): string | null {
    if (integration.encryptedToken === null) return null;
    try {
      return this.keyring.decrypt(integration.encryptedToken, contextOf(integration));
    } catch (error) {
      if (!(error instanceof UndecryptableError)) throw error;
      throw new ReadFailure(
        'token_unreadable',
        `The stored token cannot be decrypted: ${error.message}. Enter the token again, or ask the operator to restore the key.`,
      );
    }
  }
}
