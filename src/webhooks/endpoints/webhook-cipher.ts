import { Injectable } from '@nestjs/common';
import type { Row } from '../../platform/database/database.js';
import { Keyring, UndecryptableError } from '../../platform/secrets/keyring.js';
import { secretContext, urlContext } from '../webhooks.feature.js';

type WebhookRef = Pick<Row.Webhook, 'teamId' | 'id'>;

const contextOf = (what: 'url' | 'secret', { teamId, id }: WebhookRef) =>
  what === 'url' ? urlContext(teamId, id) : secretContext(teamId, id);

@Injectable()
export class WebhookCipher {
  constructor(private readonly keyring: Keyring) {}

  encrypt(what: 'url' | 'secret', webhook: WebhookRef, value: string): string {
    return this.keyring.encrypt(value, contextOf(what, webhook));
  }

  /** `null` if it cannot be decrypted, because a lost key must not keep an admin from saving another URL. */
  findUrl(webhook: Row.Webhook): URL | null {
    try {
      return new URL(this.keyring.decrypt(webhook.encryptedUrl, contextOf('url', webhook)));
    } catch (error) {
      if (error instanceof UndecryptableError) return null;
      throw error;
    }
  }

  /** The URL, and the secrets to sign with at `now`. Throws an `UndecryptableError`. */
  decrypt(webhook: Row.Webhook, now: Date): { url: URL; secrets: string[] } {
    const { encryptedSecret, encryptedPreviousSecret, previousSecretExpiresAt } = webhook;
    const inGrace =
      encryptedPreviousSecret && previousSecretExpiresAt && previousSecretExpiresAt > now
        ? [encryptedPreviousSecret]
        : [];
    return {
      url: new URL(this.keyring.decrypt(webhook.encryptedUrl, contextOf('url', webhook))),
      secrets: [encryptedSecret, ...inGrace].map((stored) =>
        this.keyring.decrypt(stored, contextOf('secret', webhook)),
      ),
    };
  }
}
