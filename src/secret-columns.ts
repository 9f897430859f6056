import type { INestApplicationContext } from '@nestjs/common';
import { INTEGRATION_TOKENS } from './integrations/token-vault.js';
import { Database } from './platform/database/database.js';
import { WAITING_MAIL } from './platform/mail/mailer.js';
import { OperatorError } from './platform/operator-error.js';
import { Keyring } from './platform/secrets/keyring.js';
import { isAnyServerBehind, rotateColumn } from './platform/secrets/rotation.js';
import { WEBHOOK_SECRETS } from './webhooks/endpoints/webhook-vault.js';

/** Every encrypted column. A test compares this with the schema. */
export const SECRET_COLUMNS = [INTEGRATION_TOKENS, WAITING_MAIL, ...WEBHOOK_SECRETS];

export async function rotateSecrets(
  app: INestApplicationContext,
  signal?: AbortSignal,
): Promise<{ rotated: number; unreadable: string[] }> {
  const [db, keyring] = [app.get(Database), app.get(Keyring)];
  if (await isAnyServerBehind(db, keyring.newestKeyId)) {
    throw new OperatorError(
      'A running server does not have this newest key first. Restart every server with it, and then rotate.',
    );
  }
  const total = { rotated: 0, unreadable: [] as string[] };
  for (const column of SECRET_COLUMNS) {
    const { rotated, unreadable } = await rotateColumn(db, keyring, column, signal);
    total.rotated += rotated;
    for (const { key, reason } of unreadable)
      total.unreadable.push(`Left as it is: ${column.table} ${key.join(' ')}: ${reason}.`);
  }
  return total;
}
